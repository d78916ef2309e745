from playwright.sync_api import expect

from pncore.analysis.lesson.puzzles import PUZZLES, optimum


def test_every_chapter_can_be_done(app):
    def done(answer):
        expect(app.page.get_by_test_id("stAlertContentSuccess")).to_contain_text(answer)
        expect(app.viewer).to_be_in_viewport(ratio=1)
        app.press("Next")
        expect(app.page.get_by_test_id("stAlertContentSuccess")).to_have_count(0)

    app.open("Learn")
    app.click_node("d")
    done("d, with 3 foes")
    app.select("p = 3")
    for _ in range(3):
        app.press("Peel this wave")
    done("In 3 waves, 9 of 9 fell")
    app.select("n = 4")
    done("it takes n = 4, not 3")
    app.click_node("d")
    expect(app.main).to_contain_text("F(d) = {d, g, h, i}")
    done("|F| = 4")
    app.click_node("d")
    done("The candidates are b, d, e and f")
    for algorithm in ("FBA", "DFBA", "FCA"):
        app.select(algorithm)
        while app.page.get_by_role("button", name="Next step").count():
            app.press("Next step")
    done("DFBA keeps 6")
    app.click_node("d")
    done("You beat FBA and DFBA")
    app.select("p = 2")
    app.select("n = 3")
    done("d is in the (2,2)-core but in no (1,2)-core")
    for label in "aef":
        app.click_node(label)
    done("a, e and f form a clique")
    for label in "ah":
        app.click_node(label)
    done("a and h have one community")


def test_a_puzzle_is_won_by_clicking_the_canvas(app):
    board = start = PUZZLES["Hard"]
    labels = start.graph.labels
    app.open("Learn", chapter="puzzles", puzzle="Hard")

    blunder = next(v for v in range(start.size) if 0 < optimum(start.remove(v)) < optimum(start))
    app.click_node(labels[blunder])
    app.press("Hint")
    expect(app.main).to_contain_text("more is possible. Undo.")
    app.press("Undo")
    app.press("Hint")
    expect(app.main).to_contain_text(f"a largest valid set does without {labels[start.hint()]}")

    while not board.finished:
        app.click_node(labels[board.hint()])
        board = board.remove(board.hint())
    expect(app.main).to_contain_text("Solved: 12 nodes is the optimum. You beat FBA, DFBA and FCA.")
    for part in (app.viewer, app.page.locator("table.plain")):
        expect(part).to_be_in_viewport(ratio=1)
