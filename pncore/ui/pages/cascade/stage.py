"""The Cascade page's stage: the player, and for each run its drawing and its story."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace

import streamlit as st

from pncore.analysis.replay import Replay
from pncore.ui.pages.cascade import predicting
from pncore.ui.pages.cascade.position import show_player
from pncore.ui.pages.cascade.story import show_story
from pncore.ui.sidebar import Settings
from pncore.ui.state import maps, solving
from pncore.ui.state.keys import NODE, STEP
from pncore.ui.widgets import core_numbers
from pncore.ui.widgets.graph_view import graph_view
from pncore.ui.widgets.node_search import select_node
from pncore.viz.scenes.cascade import cascade_scene
from pncore.viz.scenes.scene import Scene
from pncore.viz.scenes.views import coloured, on_map

SceneMaker = Callable[[Replay, int], Scene]


def scene_maker(settings: Settings) -> SceneMaker:
    """Waits for the map or the layout, so that no frame has to."""
    graph, colouring = settings.network.graph, core_numbers.colouring(settings)
    if not maps.shows_map(graph):
        positions = solving.positions(graph)
        return lambda replay, frame: coloured(cascade_scene(replay, frame, positions), colouring)
    named = maps.network_map(graph)

    def scene_on_map(replay: Replay, frame: int) -> Scene:
        scene = cascade_scene(replay, frame, named.layout.positions, budgeted=False)
        return coloured(on_map(scene, named.layout, named.title), colouring)

    return scene_on_map


@st.fragment
def show_stage(replays: Sequence[Replay], run: Hashable, scene_of: SceneMaker, split: bool) -> None:
    predictions = predicting.predictions_of(replays, run)
    prediction = predictions.get(STEP.get()) if predictions else None
    question = prediction if prediction and not prediction.is_revealed else None
    position, graph = show_player(replays, run, is_hidden=question is not None), replays[0].graph
    selected = NODE.first(graph)
    ringed = None if selected is None else graph.mask([selected])

    def click(node: int, _shift: bool) -> None:
        if question:
            question.click(node)
        else:
            select_node(graph, None if node == selected else node)

    def show_drawing(side: int, beside: int) -> None:
        scene = scene_of(replays[side], min(position.frame, replays[side].last))
        graph_view(
            question.masked(scene) if question else replace(scene, highlight=ringed),
            f"cascade_graph_{side}",
            on_click=click,
            split=split,
            beside=beside,
            camera="cascade",
            stamp=f"before {position.frame}" if question else str(position.frame),
            wave_seconds=position.seconds,
        )

    if len(replays) == 1:
        picture, story = st.columns([2, 1.05])
        with picture:
            show_drawing(0, beside=212)
        with story:
            if question:
                predicting.show_question(question)
                return
            if predictions is not None:
                predicting.show_outcome(replays[0], position.frame, predictions)
            guess = prediction.choice.candidate if prediction and prediction.choice else None
            with st.container(key="answer" if prediction else "story"):
                show_story(replays[0], position.frame, selected, guess=guess)
    else:
        for side, column in enumerate(st.columns(2)):
            with column:
                show_drawing(side, beside=365)
                show_story(replays[side], position.frame, selected, side)
