"""Drawing on the board with the mouse, a finger and the keys."""

from playwright.sync_api import expect

from pncore.io.sketch import decode
from tests.support.board import Board
from tests.support.driver import Dashboard, serving

MARKUP = "<img src=x> **d**"


def test_a_graph_drawn_from_nothing_opens_on_another_server(app, new_user):
    app.open(network="example")
    app.choose("Network", "Draw your own")
    board, mouse = Board(app), app.page.mouse
    # No stroke waits for the server's answer to the one before.
    for spot in ((0.2, 0.2), (0.7, 0.2), (0.7, 0.7), (0.2, 0.7)):
        mouse.click(*board.spot(*spot))
    for u, v in ("ab", "bc", "ca", "cd", "da"):
        board.drag(board.place(u), board.place(v))
    assert set(board.marks().values()) <= {"member", "joined"}
    expect(app.figure("(2,2)-core")).to_have_text("4")

    mouse.click(*board.place("c", "d"))
    assert board.marks() == {"a": "member", "b": "member", "c": "member", "d": "left"}
    expect(board.status).to_have_text("c and d are now foes. Left the core: d.")
    expect(board.element.locator(".counts")).to_have_text(["+2/2−0/2"] * 3 + ["+1/2−1/2"])
    app.press("Undo")
    assert board.marks()["d"] == "joined"
    app.press("Redo")
    board.drag(board.place("b"), board.spot(0.9, 0.4))
    mouse.dblclick(*board.place("d"))
    app.page.keyboard.type(f"{MARKUP}\n")
    app.slide("n", 3)
    drawn = board.sketch()
    assert [len(drawn[part]) for part in ("nodes", "positive", "negative")] == [4, 4, 1]

    with serving() as elsewhere:
        student = new_user(on=elsewhere, scheme="dark")
        student.open(**app.parameters)
        theirs = Board(student)
        assert theirs.sketch() == drawn
        assert theirs.marks()[MARKUP] == "peeled"
        assert theirs.place("b") == board.place("b")
        expect(student.figure("(2,3)-core")).to_have_text("3")
        student.page.close()


def test_the_keys_and_a_finger_draw_too(browser, server):
    app = Dashboard(browser.new_context(has_touch=True), server)
    app.open(network="drawn")
    board, keys = Board(app), app.page.keyboard
    board.surface.focus()
    pair = ["Enter", "ArrowRight", "Enter"]
    for key in ["n", "n", *pair, *pair, "n", "Shift+ArrowUp", "F2", "r", "Enter", "n", "Delete"]:
        keys.press(key)
    drawn = board.sketch()
    assert [node[0] for node in drawn["nodes"]] == ["a", "b", "r"]
    assert (drawn["positive"], drawn["negative"]) == ([], [[0, 1]])
    keys.press("Control+z")
    assert len(board.sketch()["nodes"]) == 4

    app.page.touchscreen.tap(*board.place("a", "b"))
    app.page.touchscreen.tap(*board.spot(0.05, 0.05))
    finger = app.context.new_cdp_session(app.page)
    for kind, labels in (("touchStart", "a"), ("touchMove", "d"), ("touchEnd", "")):
        points = [dict(zip("xy", board.place(label), strict=True)) for label in labels]
        finger.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
    expect(board.status).to_contain_text("a and d are now friends")
    board.wait()
    app.settle()
    linked = decode(app.parameters["graph"][0])
    assert (len(linked.nodes), linked.positive, linked.negative) == (5, ((0, 4),), ())
    assert app.faults == []
    app.context.close()


def test_a_stroke_copies_a_sample_and_back_returns_to_it(app):
    app.open(network="example")
    app.select("Edit")
    board = Board(app)
    before = board.sketch()
    app.page.mouse.click(*board.place("d", "g"))
    assert [label for label, mark in board.marks().items() if mark == "joined"] == ["b", "c", "e"]
    assert board.sketch()["nodes"] == before["nodes"]
    app.settle()
    assert app.parameters["network"] == ["drawn"]
    app.page.go_back()
    expect(app.figure("(2,2)-core")).to_have_text("6")
    assert board.sketch() == before


def test_an_upload_is_copied_from_the_data_page_and_stays_as_it_was(app, tmp_path):
    (tmp_path / "trio.csv").write_text("source,target,sign\nx,y,1\ny,z,1\nx,z,-1\n")
    app.open(network="example")
    app.upload(tmp_path / "trio.csv")
    upload = app.parameters["network"]
    app.open("Data", network=upload, data="edit")
    app.press("Draw on it")
    board = Board(app)
    app.page.mouse.click(*board.place("x", "z"))
    assert board.sketch()["negative"] == []
    app.open(network=upload, tab="edit")
    assert board.sketch()["negative"] == [[0, 2]]
