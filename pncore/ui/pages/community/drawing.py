"""The Community page's drawing, and the table and downloads that go with it."""

from dataclasses import replace
from functools import partial

import streamlit as st

from pncore.graph import SignedGraph
from pncore.ui.pages.community import query
from pncore.ui.pages.community.shown_community import Answer
from pncore.ui.sidebar import Settings
from pncore.ui.state import solving
from pncore.ui.state.keys import MEMBERS_OPEN
from pncore.ui.widgets import core_numbers
from pncore.ui.widgets.graph_view import graph_view
from pncore.ui.widgets.members import show_members_and_files
from pncore.viz.scenes.circle import circle_scene
from pncore.viz.scenes.community import SMALL_NODES, community_scene, drawn_members
from pncore.viz.scenes.scene import Scene
from pncore.viz.scenes.views import coloured


def show_drawing(settings: Settings, asked: query.Question, answer: Answer) -> Scene:
    graph = settings.network.graph
    scene = coloured(_scene(graph, asked, answer), core_numbers.colouring(settings))
    stamp = " ".join([*graph.labels[list(asked.nodes)], f"({answer.shown.size})"])
    graph_view(
        scene,
        "community_graph",
        on_click=lambda node, shift: query.pick(graph, asked, node, add=shift),
        beside=200,
        shot=stamp if graph.node_count > SMALL_NODES else "",
        stamp=stamp,
    )
    return scene


def _scene(graph: SignedGraph, asked: query.Question, answer: Answer) -> Scene:
    laid_out = partial(solving.part_layout, graph)
    shown, is_small = answer.shown, graph.node_count <= SMALL_NODES
    if (asked.view == "circle") if shown.size else not is_small:
        return circle_scene(graph, asked.nodes, shown.members, laid_out)
    if asked.outsiders or is_small:
        positions = solving.positions(graph)
    else:
        positions = laid_out(drawn_members(graph, asked.nodes, shown.members))
    circle = answer.counterpart.members if answer.counterpart else None
    return community_scene(
        graph, positions, asked.nodes, shown.members, not asked.outsiders, circle
    )


def show_table(settings: Settings, answer: Answer, scene: Scene) -> None:
    if answer.shown.size:
        section = st.expander("Members and downloads", key=MEMBERS_OPEN.name, on_change="rerun")
        if section.open:
            with section:
                shown = answer.shown
                # An easier level is saved, and repeated, as one that was given.
                is_best = shown is answer.best and not answer.early
                given = shown if is_best else replace(shown, optimised=None)
                show_members_and_files(given, scene, settings)
