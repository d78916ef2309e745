"""Cascade: watch a run, removal by removal."""

import streamlit as st

from pncore.ui import frame
from pncore.ui.pages.cascade import predicting, toolbar
from pncore.ui.pages.cascade.position import rewind_if_new
from pncore.ui.pages.cascade.stage import scene_maker, show_stage
from pncore.ui.state import maps, solving

settings = frame.open_page("Cascade")
graph = settings.network.graph
# The number of waits varies. In one container they do not make the player mount anew.
with st.container(key="waits"):
    maps.start_layout(graph)
    replays = toolbar.find_replays(settings)
    scene_of = scene_maker(settings)
run = (
    settings.network.id,
    *(solving.run_key(settings.problem, r.result.algorithm) for r in replays),
)
rewind_if_new(run)

with st.container(horizontal=True, gap="xsmall", key="controls", vertical_alignment="center"):
    split = toolbar.drawing_switch(graph)
    toolbar.rival_picker()
    predicting.predict_switch(replays)
    toolbar.jump_controls(replays[0])
    toolbar.show_files(replays, settings, scene_of, split)

show_stage(replays, run, scene_of, split)
if any(replay.result.interrupted for replay in replays):
    solving.offer_to_run_again("solve", "rival")
