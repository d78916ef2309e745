"""The runs on the Cascade page, and the ways to jump within them."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from pncore.analysis.replay import Replay
from pncore.common import words
from pncore.graph import SignedGraph
from pncore.interop.cascade_files import CASCADE_FORMATS, cascade_file
from pncore.interop.recipes import call_for
from pncore.io.writers.export import table_csv
from pncore.solvers.registry import ALGORITHMS
from pncore.ui.pages.cascade.position import jump_to
from pncore.ui.pages.cascade.stage import SceneMaker
from pncore.ui.sidebar import Settings
from pncore.ui.state import jobs, maps, solving
from pncore.ui.state.keys import (
    DOWNLOADS_ARE_OPEN,
    DRAWING_SWITCH,
    LARGEST_CASCADE,
    NO_RIVAL,
    RIVAL,
)
from pncore.ui.text import escape
from pncore.ui.widgets.downloads import download
from pncore.ui.widgets.node_search import node_search, select_node
from pncore.ui.widgets.reproduce import show_code
from pncore.ui.widgets.switch import switch
from pncore.viz.scenes.scene import Scene
from pncore.viz.scenes.views import in_layers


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

    if largest := replay.largest_cascades(8):
        st.menu_button(
            "Largest cascades",
            largest,
            format_func=describe,
            key=LARGEST_CASCADE.name,
            on_click=lambda: jump_to(LARGEST_CASCADE.get()),
        )
    with st.container(gap="xsmall"):
        node_search(replay.graph, "cascade_search", show_leaving, "When did this node leave?")


def show_files(
    replays: Sequence[Replay], settings: Settings, scene_of: SceneMaker, split: bool
) -> None:
    """Offer each run's files in one menu, and the code. A file is made when it is asked for."""
    menu = st.popover("Download", key=DOWNLOADS_ARE_OPEN.name, on_change="rerun")
    if menu.open:
        with menu, st.container(gap="xsmall"):
            for side, replay in enumerate(replays):
                if len(replays) > 1:
                    st.caption(ALGORITHMS[replay.result.algorithm].title)
                ground = in_layers(scene_of(replay, 0), split)
                _offer_files(replay, ground, settings.whole.title, side)
    show_code(settings, lambda: call_for(replays[0].result))


def _offer_files(replay: Replay, ground: Scene, network: str, side: int) -> None:
    result = replay.result
    stem = f"{result.algorithm}-p{result.p}-n{result.n}"
    for name, (title, suffix, _) in CASCADE_FORMATS.items():
        make = partial(cascade_file, result, name, ground, network)
        download(title, stem + suffix, make, key=f"{name}_{side}")
    download("Trace (CSV)", f"trace-{stem}.csv", lambda: table_csv(replay.table()), f"trace_{side}")
