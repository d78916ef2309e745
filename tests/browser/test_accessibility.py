"""Everyone can read the dashboard: WCAG 2.1 AA by axe-core, on a projector and on a phone."""

import re

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from pncore.ui.navigation import PAGES

WCAG_21_AA = {
    "runOnly": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"],
    "resultTypes": ["violations"],
}
# axe-core cannot judge the contrast of what lies under Streamlit's transparent header.
WITHOUT_HEADER = '[data-testid="stHeader"] { height: 0; min-height: 0; }'


def violations(app):
    found = Axe().run(app.page, options=WCAG_21_AA).response["violations"]
    return [(rule["id"], node["html"]) for rule in found for node in rule["nodes"]]


def test_every_page_meets_wcag_aa_in_both_themes(app):
    app.open(network="parliament", node="River 1", where="party!=Coast")
    app.page.add_style_tag(content=WITHOUT_HEADER + "* { transition: none !important; }")
    for page in PAGES:
        app.go_to(page)
        if page == "Data":
            app.open_more()
            app.press("Code")
        for scheme in ("dark", "light"):
            app.page.emulate_media(color_scheme=scheme)
            expect(app.page.get_by_test_id("stApp")).to_have_css("color-scheme", scheme)
            app.settle()
            assert violations(app) == [], (page, scheme)
        app.page.keyboard.press("Escape")


def test_a_link_fits_a_projector_and_a_phone(app):
    app.open(network="parliament", algorithm="fca")
    expect(app.slider("foes")).to_be_visible()
    sidebar = app.page.get_by_test_id("stSidebarContent")
    assert sidebar.evaluate("box => box.scrollHeight <= box.clientHeight")

    app.page.set_viewport_size({"width": 360, "height": 740})
    app.open(network="parliament")
    app.click_node("Summit 4")
    expect(app.main.get_by_role("heading", name=re.compile("Summit 4"))).to_be_visible()
    for page in PAGES:
        app.go_to(page)
        assert app.main.evaluate("main => main.scrollWidth <= main.clientWidth"), page
