"""Draw on Explore's board with a real pointer. The benchmark uses this too."""

from playwright.sync_api import expect


class Board:
    def __init__(self, app):
        self.app, self.element = app, app.page.locator(".board")
        self.surface, self.status = map(self.element.locator, (".surface", ".status"))

    def spot(self, across, down):
        box = self.surface.bounding_box()
        return box["x"] + across * box["width"], box["y"] + down * box["height"]

    def place(self, *labels):
        """Where a node is, or the middle between two."""
        places = [self.element.evaluate("(e, label) => e.board.locate(label)", v) for v in labels]
        return tuple(sum(place[axis] for place in places) / len(places) for axis in "xy")

    def drag(self, start, end):
        mouse = self.app.page.mouse
        mouse.move(*start)
        mouse.down()
        mouse.move(*end, steps=2)
        mouse.up()

    def wait(self):
        expect(self.element).to_have_attribute("data-answered", "true")

    def marks(self):
        """Each label's mark, once the server has answered the last stroke."""
        self.wait()
        rows = "nodes => nodes.map(({dataset}) => [dataset.label, dataset.mark])"
        return dict(self.element.locator(".node").evaluate_all(rows))

    def sketch(self):
        self.wait()
        return self.element.evaluate("e => e.board.sketch.toJson()")
