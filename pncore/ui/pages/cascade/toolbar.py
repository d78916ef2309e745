"""The runs on the Cascade page, and the ways to jump within them."""

from collections.abc import Sequence

import streamlit as st

from pncore.analysis.replay import Replay
from pncore.common import words
from pncore.graph import SignedGraph
from pncore.interop.recipes import call_for
from pncore.io.writers.export import table_csv
from pncore.solvers.registry import ALGORITHMS
from pncore.ui.pages.cascade.position import jump_to
from pncore.ui.sidebar import Settings
from pncore.ui.state import jobs, maps, solving
from pncore.ui.state.keys import DRAWING_SWITCH, LARGEST_CASCADE, NO_RIVAL, RIVAL
from pncore.ui.text import escape
from pncore.ui.widgets.node_search import node_search, select_node
from pncore.ui.widgets.reproduce import show_code
from pncore.ui.widgets.switch import switch


def find_replays(settings: Settings) -> list[Replay]:
    """The sidebar's algorithm, and the one chosen to play beside it."""
    results = [solving.solved(settings.problem, settings.algorithm)]
    if (rival := RIVAL.get()) != NO_RIVAL:
        results.append(solving.solved(settings.problem, rival, slot="rival"))
    else:
        jobs.drop("rival")
    return [Replay(result) for result in results]


def drawing_switch(graph: SignedGraph) -> bool:
    """Offer the map, nodes and lines, and Layers. Return whether Layers is chosen."""
    DRAWING_SWITCH.set(maps.drawing(graph))
    switch(
        "Drawing",
        maps.DRAWINGS,
        key=DRAWING_SWITCH.name,
        on_change=lambda: maps.choose_drawing(DRAWING_SWITCH.get()),
    )
    return maps.shows_layers()


def rival_picker() -> None:
    st.selectbox(
        "Play beside",
        RIVAL.options,
        format_func=lambda name: (
            "One algorithm" if name == NO_RIVAL else f"Beside {ALGORITHMS[name].title}"
        ),
        label_visibility="collapsed",
        filter_mode=None,
        width=155,
        **RIVAL.bind(RIVAL.get()),
    )


def jump_controls(replay: Replay) -> None:
    def describe(frame: int) -> str:
        step = replay.step(frame)
        chosen, size = (
            replay.graph.names[replay.trace.chosen[step]],
            int(replay.trace.removed[step]),
        )
        return f"Step {step:,}: {escape(chosen)}, {words.count(size, 'node')}"

    def show_leaving(node: int) -> None:
        select_node(replay.graph, node)
        jump_to(replay.frame_of(node))

    largest = replay.largest_cascades(8)
    st.menu_button(
        "Largest cascades",
        largest or [0],
        format_func=describe if largest else str,
        disabled=not largest,
        key=LARGEST_CASCADE.name,
        on_click=lambda: jump_to(LARGEST_CASCADE.get()),
    )
    with st.container(gap="xsmall"):
        node_search(replay.graph, "cascade_search", show_leaving, "When did this node leave?")


def show_files(replays: Sequence[Replay], settings: Settings) -> None:
    for side, replay in enumerate(replays):
        result = replay.result
        st.download_button(
            f"{ALGORITHMS[result.algorithm].title} trace" if len(replays) > 1 else "Trace",
            lambda replay=replay: table_csv(replay.table()),  # type: ignore[misc]
            f"trace-{result.algorithm}-p{result.problem.p}-n{result.problem.n}.csv",
            key=f"trace_{side}",
            on_click="ignore",
            icon=":material/download:",
        )
    show_code(settings, lambda: call_for(replays[0].result))
