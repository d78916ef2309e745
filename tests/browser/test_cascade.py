import re

import pytest
from playwright.sync_api import expect

from pncore import solve
from pncore.analysis.replay import Replay
from pncore.io.samples import sample_graph
from tests.support.camps import camps


@pytest.fixture(scope="module")
def replay():
    return Replay(solve(sample_graph("guilds"), 3, 3, "dfba"))


def frame_on_view(app):
    return int(app.viewer.get_attribute("data-painted"))


def test_play_pause_step_and_scrub(app, replay):
    app.open("Cascade", network="guilds", algorithm="dfba", p=3, n=3)
    story = app.page.locator(".story")
    expect(story).to_contain_text("The whole network")
    app.press("Zoom in")

    app.page.get_by_label("Speed").select_option("2")
    app.page.get_by_role("button", name="Play", exact=True).click()
    expect(story).to_contain_text(re.compile(r"Step \d+ of"))
    app.press("Pause")
    paused = frame_on_view(app)
    app.page.wait_for_timeout(1200)
    assert 0 < frame_on_view(app) == paused < replay.last
    app.press("Back")
    assert frame_on_view(app) == paused - 1

    app.page.get_by_label("Position in the run").fill(str(replay.peel_waves + 7))
    chosen = replay.graph.labels[replay.trace.chosen[7]]
    expect(story).to_contain_text(f"Step 7 of {replay.trace.steps}: DFBA removes {chosen}")
    expect(story.locator("td").first).to_have_text(chosen)
    app.press("Last")
    expect(story).to_contain_text(f"The (3,3)-core: {replay.result.size} nodes")
    # The camera may slide to keep the chosen node in view, but the zoom is the user's.
    assert app.viewer.evaluate("element => element.viewer.camera.zoom") == pytest.approx(1.6)
    app.press("First")
    assert frame_on_view(app) == 0


def test_jumps_and_the_trace(app, replay):
    app.open("Cascade", network="guilds", algorithm="dfba", p=3, n=3)
    chart = app.page.get_by_role("img", name="Nodes and key nodes left")
    chart.click(position={"x": chart.bounding_box()["width"] * 5 / replay.last, "y": 20})
    expect(app.viewer).to_have_attribute("data-painted", "5")

    app.page.get_by_role("button", name="Largest cascades").click()
    app.page.get_by_role("menuitem").first.click()
    expect(app.viewer).to_have_attribute("data-painted", str(replay.largest_cascades(1)[0]))

    app.search("When did this node leave?", replay.graph.labels[replay.trace.chosen[2]])
    expect(app.page.locator(".story")).to_contain_text("Step 2 of")
    app.page.reload()
    expect(app.page.locator(".story")).to_contain_text("Step 2 of")

    app.press("Download")
    lines = app.download("Trace (CSV)").read_text("utf-8-sig").splitlines()
    app.page.keyboard.press("Escape")
    assert len(lines) - 1 == replay.graph.node_count - replay.result.size
    app.slide("n", 4)
    expect(app.viewer).to_have_attribute("data-painted", "0")


def test_two_algorithms_play_side_by_side_and_refine_shows_its_swaps(app):
    graph = sample_graph("guilds")
    refined = Replay(solve(graph, 3, 3, "refine"))
    app.open("Cascade", network="guilds", p=3, n=3, versus="fba", step=refined.last - 1)
    expect(app.page.locator(".viewer")).to_have_count(2)
    expect(app.page.locator(".viewer[data-painted]")).to_have_count(2)
    stories = app.page.locator(".story")
    expect(stories.first).to_contain_text("Brought back")
    expect(stories.first).to_contain_text(f"which makes {refined.result.size}")
    expect(stories.last).not_to_contain_text("Refine")


@pytest.mark.parametrize(
    ("p", "n", "ending"), [(3, 2, "Lower p to 2 or less"), (2, 4, "no conflict needs a removal")]
)
def test_an_empty_core_and_a_run_without_removals_read_well(app, p, n, ending):
    app.open("Cascade", network="example", p=p, n=n)
    app.press("Last")
    expect(app.page.locator(".story")).to_contain_text(ending)


def test_controls_and_graph_fit_a_projector(app):
    app.open("Cascade", network="dominoes", algorithm="dfba", step=30)
    for part in (app.viewer, app.page.locator(".player"), app.page.locator(".story table")):
        expect(part).to_be_in_viewport(ratio=1)


def test_a_large_network_plays_on_the_map_and_a_step_sends_only_marks(app, tmp_path):
    graph, _ = camps([300, 250, 150])
    rows = [
        f"{u},{v},{sign}"
        for sign, layer in ((1, graph.positive), (-1, graph.negative))
        for u, v in zip(*layer.edges(), strict=True)
    ]
    (tmp_path / "camps.csv").write_text("\n".join(["source,target,sign", *rows]))
    app.open("Cascade", algorithm="dfba")
    app.upload(tmp_path / "camps.csv")
    expect(app.viewer).to_have_attribute("data-kind", "map")
    place = app.place_of("7")
    app.page.evaluate("""() => {
        const { mount } = pncore;
        window.sent = [];
        pncore.mount = (component) => {
            sent.push(...Object.keys(component.data.payload.pieces));
            mount(component);
        };
    }""")
    app.press("Last")
    expect(app.viewer.locator(".legend")).to_contain_text("member")
    assert app.place_of("7") == place
    assert not [key for key in app.page.evaluate("sent") if key.startswith(("places", "names"))]
    app.select("Nodes")
    expect(app.viewer).to_have_attribute("data-kind", "nodes")
    assert app.parameters["drawing"] == ["nodes"]


def test_a_piece_that_never_arrived_is_sent_again(app):
    app.open("Cascade", network="guilds", algorithm="dfba", colour="guild")
    expect(app.viewer.locator(".legend .colours")).to_contain_text("Bakers")
    # As if the first run with the map had been overtaken by the next.
    app.page.evaluate("""() => {
        const { mount } = pncore;
        pncore.mount = (component) => {
            const { payload, options } = component.data;
            if (!options.resends) payload.pieces = {};
            mount(component);
        };
    }""")
    app.select("Map")
    expect(app.viewer).to_have_attribute("data-kind", "map")
