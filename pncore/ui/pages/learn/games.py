"""The chapters in which the learner does the removing: against greed, and the puzzles."""

import streamlit as st

from pncore.analysis.lesson.board import Board
from pncore.analysis.lesson.puzzles import PUZZLES, heuristic_sizes, optimum
from pncore.common import words
from pncore.ui import text
from pncore.ui.pages.learn import elements
from pncore.ui.pages.learn.elements import EXAMPLE, P, Picture, named
from pncore.ui.state.keys import GAMES, PUZZLE
from pncore.viz.scenes.board import board_scene


def greed() -> Picture:
    boards = [Board(EXAMPLE, P, n) for n in elements.useful_n()]
    start = max(boards, key=lambda board: optimum(board) - heuristic_sizes(board)["DFBA"])
    kept = words.listing([f"{name} keeps {size}" for name, size in heuristic_sizes(start).items()])
    st.markdown(
        "The three algorithms are greedy: they take the best-looking step and never take it back. "
        "A cheap removal can leave others with no friend to spare, so that the next one brings "
        f"everything down. At p = {start.p} and n = {start.n}, {kept}. Can you do better than DFBA?"
    )
    return _play(start, "greed")


def puzzles() -> Picture:
    name = PUZZLE.get()
    st.segmented_control(
        "Puzzle", PUZZLES, required=True, label_visibility="collapsed", **PUZZLE.bind(name)
    )
    start = PUZZLES[name]
    st.markdown(
        f"Keep as many of the {start.size} nodes as you can, so that each has "
        f"**{words.rule(start.p, start.n)}**. A node's followers fall with it."
    )
    return _play(start, name)


def _play(start: Board, name: str) -> Picture:
    games, notes = GAMES.get(), elements.notes()
    board: Board = games.get(name, start)

    def go_to(next_board: Board) -> None:
        games[name] = next_board

    def remove(node: int, _shift: bool) -> None:
        current = games.get(name, start)
        if current.alive[node] and not current.finished:
            go_to(current.remove(node))

    with st.container(horizontal=True, gap="xsmall"):
        if not board.finished:
            st.button(
                "Hint", icon=":material/lightbulb:", on_click=lambda: notes.update(hinted=board)
            )
        if board.moves:
            st.button("Undo", icon=":material/undo:", on_click=go_to, args=(board.undone,))
            st.button("Restart", icon=":material/replay:", on_click=go_to, args=(start,))
    hint = None
    if board.finished:
        _show_score(start, board)
    else:
        _show_position(board)
        if notes.get("hinted") == board:
            hint = _show_hint(start, board)
    return Picture(board_scene(board, elements.places(start.graph), spotlight=hint), remove)


def _show_position(board: Board) -> None:
    st.info(
        f"Click a node to remove it. {words.count(board.size, 'node is', 'nodes are')} left. "
        f"Too many foes: {named(board.keys, board.graph)}.",
        icon=":material/touch_app:",
    )
    if board.moves:
        removed, *others = board.graph.labels[board.fallen]
        st.markdown(
            f"{removed} {f'took {words.listing(others)} with it' if others else 'went alone'}."
        )


def _show_hint(start: Board, board: Board) -> int | None:
    if (reachable := optimum(board)) < optimum(start):
        st.markdown(
            f"**Hint:** from here you can keep only {reachable}, and more is possible. Undo."
        )
        return None
    st.markdown(
        f"**Hint:** a largest valid set does without **{board.graph.labels[board.hint()]}**."
    )
    return board.hint()


def _show_score(start: Board, board: Board) -> None:
    best, rivals = optimum(start), heuristic_sizes(start)
    beaten = [name for name, size in rivals.items() if size < board.size]
    boast = f" You beat {words.listing(beaten)}." if beaten else ""
    if board.size == best:
        st.success(f"Solved: {best} nodes is the optimum.{boast}", icon=":material/trophy:")
    else:
        kept = f"Valid, with {words.count(board.size, 'node')}" if board.size else "Everyone fell"
        st.warning(f"{kept}, but {best} can stay.{boast} Undo and try again.")
    text.table(
        ("", "Nodes kept"), [("You", board.size), *rivals.items(), ("Optimum", best)], lead=True
    )
