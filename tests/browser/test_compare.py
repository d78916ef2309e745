"""The Compare page: its charts, the heat map's click, and stopping a sweep."""

import csv
import re

import pytest
from playwright.sync_api import expect

from pncore.io.samples import sample_graph
from pncore.solvers.runner import solve
from tests.support.driver import hard_network

VIEWS_OF_THE_NETWORK = {
    "Algorithms": "size",
    "Size by p and n": "size-by-p-and-n",
    "Shuffled signs": "shuffles",
    "Vary p": "size-by-p",
    "Vary n": "time-by-n",
    "Vary r": "size-by-r",
    "Pruning": "p-core-size",
}


def stop_button(app):
    return app.main.get_by_role("button", name=re.compile("Stop$"))


def chart(app, name):
    return app.page.locator(f".st-key-tall_{name}, .st-key-short_{name}")


def finish(app, name):
    expect(chart(app, name).locator(".js-plotly-plot")).to_be_visible()
    expect(stop_button(app)).to_have_count(0)
    app.settle()


def rows_of(app, name):
    with app.download("CSV", within=chart(app, name)).open(encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def click_cell(app, column, row):
    """A real click, well off the centre of the cell."""
    plot = chart(app, "size-by-p-and-n").locator(".js-plotly-plot")
    x, y = plot.evaluate(
        """(plot, [column, row]) => {
            const {xaxis, yaxis} = plot._fullLayout, box = plot.getBoundingClientRect();
            return [box.x + xaxis._offset + xaxis.l2p(column + 0.35),
                    box.y + yaxis._offset + yaxis.l2p(row - 0.3)];
        }""",
        [column, row],
    )
    app.page.mouse.move(x - 1, y)
    expect(plot.locator(".hovertext")).to_be_visible()
    app.page.mouse.click(x, y)


def test_the_first_charts_need_no_click_and_their_data_downloads(app):
    app.open("Compare", network="woodland", p=3, n=2)
    finish(app, "size")
    rows = rows_of(app, "size")
    assert [row["algorithm"] + row["r"] for row in rows] == [
        *("fba", "dfba", "fca2", "fca3", "refine", "exact")
    ]
    for row in rows:
        result = solve(sample_graph("woodland"), 3, 2, row["algorithm"], r=int(row["r"] or 2))
        assert int(row["size"]) == result.size
    expect(chart(app, "size")).to_contain_text(f"upper bound: {rows[-1]['size']}")
    assert len(rows_of(app, "overlap")) == 36
    # Both rows of charts fit a projector.
    box = chart(app, "overlap").locator(".js-plotly-plot").bounding_box()
    assert box["y"] + box["height"] <= 720

    app.open("Compare", network="woodland", p=3, n=2)
    finish(app, "time")
    assert rows_of(app, "time") == rows


def test_a_click_on_the_heat_map_sets_the_sliders(app):
    app.open("Compare", network="guilds", chart="map", algorithm="dfba", p=3, n=3, n_range=[2, 6])
    for p, n in ((4, 6), (1, 2), (4, 6)):
        finish(app, "size-by-p-and-n")
        click_cell(app, p - 1, n - 2)
        expect(app.page.get_by_test_id("stSidebar")).to_contain_text(
            re.compile(f"at least {p} friends? and at most {n - 1} foe")
        )
        app.settle()
        assert (app.parameters["p"], app.parameters["n"]) == ([str(p)], [str(n)])

    cell = next(r for r in rows_of(app, "size-by-p-and-n") if (r["p"], r["n"]) == ("4", "6"))
    app.go_to("Explore")
    expect(app.figure("(4,6)-core")).to_have_text(cell["size"])


def test_a_sweep_fills_in_stops_and_goes_on(app, tmp_path):
    app.open("Compare", chart="n", switched="Exact")
    app.upload(hard_network(tmp_path))
    app.page.get_by_role("button", name="Run").click()
    expect(chart(app, "size-by-n")).to_contain_text("Refine")
    stop_button(app).click()
    stopped = app.main.get_by_text(re.compile(r"Stopped after \d+ of \d+ runs"))
    expect(stopped).to_be_visible()
    done, total = map(int, re.findall(r"\d+", stopped.inner_text()))
    rows = rows_of(app, "size-by-n")
    assert 0 < len(rows) == done < total
    assert {row["interrupted"] for row in rows} == {"False"}

    app.page.get_by_role("button", name="Continue").click()
    expect(stop_button(app)).to_be_visible()
    app.select("Pruning")
    finish(app, "pruning")
    expect(chart(app, "pruning")).to_contain_text("DFBA")


@pytest.mark.parametrize(
    ("view", "x", "values"), [("ratio", "negative_ratio", (0.2, 4)), ("scale", "nodes", (1e4, 5e4))]
)
def test_generated_graphs_wait_for_a_click(app, view, x, values):
    app.open("Compare", chart=view, switched=["Refine", "FCA r=3"], seed=7 + len(x))
    app.press("Run")
    finish(app, f"size-by-{x}")
    rows = rows_of(app, f"time-by-{x}")
    assert {row["algorithm"] for row in rows} == {"fba", "dfba", "fca"}
    assert (float(rows[0][x]), float(rows[-1][x])) == values


def test_every_view_copes_without_a_positive_edge(app, tmp_path):
    path = tmp_path / "foes.csv"
    path.write_text("source,target,sign\na,b,-1\nb,c,-1")
    app.open("Compare")
    app.upload(path)
    expect(app.main).to_contain_text("no positive edge")
    for view, name in reversed(VIEWS_OF_THE_NETWORK.items()):
        if view.startswith("Vary"):
            app.select("Trends")
            app.choose("What varies", view)
        else:
            app.select(view)
        finish(app, name)
