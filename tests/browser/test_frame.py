"""What holds on every page: links, settings, privacy and degenerate networks."""

import re
import sys

from playwright.sync_api import expect

from pncore.ui.frame import PAGES
from tests.support.driver import hard_network, serving


def sidebar_shows(app, network, p, n, algorithm):
    sidebar = app.page.get_by_test_id("stSidebar")
    expect(sidebar.locator(".st-key-slider_p .readout")).to_have_text(str(p))
    expect(sidebar.locator(".st-key-slider_n .readout")).to_have_text(str(n))
    expect(sidebar.get_by_role("combobox").nth(0)).to_have_value(re.compile(f"^{network}"))
    expect(sidebar.get_by_role("combobox").nth(1)).to_have_value(algorithm)


def test_each_page_opens_by_its_url_on_a_server_that_never_ran_the_first(new_user):
    with serving() as fresh:
        user = new_user(on=fresh)
        for page in list(PAGES)[1:]:
            user.open(page, network="example", p=1, n=3, algorithm="fba")
            expect(user.page).to_have_title(f"{page} · pncore")
            sidebar_shows(user, "Paper's example", 1, 3, "FBA")
        user.page.close()
        assert "Traceback" not in fresh.log.read_text()


def test_settings_survive_page_changes_a_reload_and_a_copied_link(new_user):
    user, colleague = new_user(), new_user()
    user.open()
    user.choose("Network", "Guilds")
    user.choose("Algorithm", "FCA")
    user.slide("p", 4)
    user.slide("n", 2)
    user.click_node("Dyer 1")
    for page in reversed(PAGES):
        user.go_to(page)
        sidebar_shows(user, "Guilds", 4, 2, "FCA")
    user.page.reload()
    colleague.page.goto(user.page.url)
    for viewer in (user, colleague):
        sidebar_shows(viewer, "Guilds", 4, 2, "FCA")
        expect(viewer.main.get_by_role("heading", name="Dyer 1")).to_be_visible()
        viewer.settle()
    assert user.place_of("Dyer 1") == colleague.place_of("Dyer 1")


def test_a_link_with_bad_values_says_so_and_falls_back(app):
    app.open("Cascade", network="example", p="many", n=0, algorithm="x", step=99, query="*z*")
    for complaint in ("p = “many”", "n = “0”", "algorithm = “x”", "step = “99”", "node “*z*”"):
        expect(app.main).to_contain_text(complaint)
    sidebar_shows(app, "Paper's example", 2, 2, "Refine")
    assert set(app.parameters) == {"network", "p", "n"}


def test_an_upload_survives_a_reload_and_nobody_else_can_see_it(new_user, tmp_path):
    path = tmp_path / "secret.csv"
    path.write_text("source,target,sign\nx,y,1\ny,z,1\nx,z,-1\n")
    owner, other = new_user(), new_user()
    owner.open()
    owner.upload(path)
    owner.page.reload()
    expect(owner.figure("nodes in all")).to_have_text("3 →")

    other.page.goto(owner.page.url)
    expect(other.main).to_contain_text("a network that is not open here")
    other.page.get_by_role("combobox").first.click()
    expect(other.page.get_by_role("option").first).to_contain_text("Woodland")
    assert "secret" not in other.page.content()


DEGENERATE = {
    "empty.graphml": '<graphml xmlns="http://graphml.graphdrawing.org/xmlns"><graph/></graphml>',
    "one node.csv": "source,target,sign\na,a,1\n",
    "no foes.csv": "source,target,sign\na,b,1\nb,c,1\nc,a,1\n",
    "only foes.csv": "source,target,sign\na,b,-1\nb,c,-1\n",
}


def test_no_page_fails_on_a_degenerate_network(app, tmp_path):
    app.open()
    for name, content in DEGENERATE.items():
        (tmp_path / name).write_text(content)
        app.upload(tmp_path / name)
        app.slide("p", 5)
        expect(app.figure("in the (5,1)-core"), name).to_have_text("0")
        for page in ("Cascade", "Compare", "Data", "Community"):
            app.go_to(page)
        app.search("Find a node", "a")
        expect(app.main, name).to_contain_text(re.compile("No node has|No community|Members"))
        app.go_to("Explore")


def test_switching_the_network_in_mid_run_drops_the_run(app, tmp_path):
    app.open(algorithm="dfba")
    app.upload(hard_network(tmp_path))
    app.page.goto(app.page.url.replace("algorithm=dfba", "algorithm=exact"))
    expect(app.main.get_by_role("button", name="Stop")).to_be_visible()
    app.choose("Network", "Paper's example")
    expect(app.figure("in the (2,2)-core")).to_have_text("6")
    expect(app.main.get_by_role("button", name="Stop")).to_have_count(0)


def test_the_command_opens_on_a_file_keeps_the_library_off_and_limits_uploads(new_user, tmp_path):
    path, library = tmp_path / "ratings.csv", tmp_path / "library"
    path.write_text("source,target,stars\nx,y,5\ny,z,4\nx,z,1\n")
    command = [sys.executable, "-m", "pncore", "app", path, "--midpoint", "3", "--no-library"]
    with serving(
        [*command, "--max-upload", "1"], env={"PNCORE_LIBRARY_DIR": str(library)}
    ) as started:
        user = new_user(on=started)
        user.open("Data")
        expect(user.page.get_by_role("combobox").first).to_have_value("ratings.csv")
        expect(user.figure("negative edge")).to_have_text("1")
        large = {"name": "large.csv", "mimeType": "text/csv", "buffer": b"a,b,1\n" * 300_000}
        user.page.locator("input[type=file]").set_input_files(large)
        expect(user.page.get_by_test_id("stSidebar")).to_contain_text("or smaller")
        expect(user.figure("nodes")).to_have_text("3")
        user.page.close()
    assert not library.exists()


def test_node_filter_colouring_and_period_follow_the_user(app, tmp_path):
    edges, people = tmp_path / "ties.csv", tmp_path / "people.csv"
    rows = ["a,b,1,2001", "b,c,1,2001", "c,a,1,2002", "c,d,1,2002", "d,e,1,2002", "a,f,-1,2003"]
    edges.write_text("\n".join(["source,target,sign,year", *rows]))
    people.write_text("id,party\na,Green\nb,Green\nc,Green\nd,Red\ne,Red\nf,Green\n")
    app.open()
    app.upload([edges, people])
    app.click_node("c")
    app.choose("Colour by", "party")
    app.open_more()
    app.choose("Filter", "party=Green")
    app.page.keyboard.press("Escape")
    expect(app.figure("nodes in all")).to_have_text("4 →")
    app.choose("Period", "2002")
    expect(app.figure("nodes in all")).to_have_text("3 →")

    chosen = {"node": ["c"], "colour": ["party"], "where": ["party=Green"], "period": ["2002"]}
    for page in reversed(PAGES):
        app.go_to(page)
        assert chosen.items() <= app.parameters.items(), page
        expect(app.page.get_by_test_id("stSidebar")).to_contain_text("Filter: 4 of 6 nodes")

    # On a phone the sidebar is folded away, so the page itself says what is left out.
    scope = app.main.get_by_text("3 of 6 nodes: party=Green, 2002")
    expect(scope).to_be_hidden()
    app.page.set_viewport_size({"width": 390, "height": 800})
    app.page.reload()
    expect(scope).to_be_visible()
    for link in app.page.get_by_test_id("stPageLink").all():
        expect(link).to_be_in_viewport(ratio=0.9)
    app.press("Show all")
    expect(app.figure("nodes in all")).to_have_text("6 →")
