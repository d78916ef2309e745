"""From a moved cut-off to the finished drawing, and what keeping the scores costs in reading."""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from functools import partial
from statistics import median

from benchmarks.checkout import THIS_CHECKOUT, released_checkouts, running
from benchmarks.harness import NETWORKS, data_file, duration, print_table
from tests.support.driver import Dashboard, chromium, serving

MOVES, READINGS = 4, 5
FILES = {"OTC": NETWORKS["OTC"][0], "UN votes": "un-votes.csv.gz"}


def main() -> None:
    with serving() as server, chromium() as browser:
        app = Dashboard(browser.new_context(), server)
        header = ("Network", "Algorithm", "Median", "Slowest")
        print_table("From a new cut-off to its drawing", header, _moves(app))
    print_table("Reading Epinions", ("Checkout", "Processor time", "This one takes"), _reading())


def _moves(app: Dashboard) -> Iterator[Sequence[object]]:
    app.open(algorithm="dfba")
    for name, file in FILES.items():
        app.upload(data_file(file))
        network = app.parameters["network"]
        for algorithm in ("dfba", "refine"):
            app.open(network=network, algorithm=algorithm)
            app.page.locator(".viewer[data-painted]").wait_for()
            seconds = []
            for thumb, key in [("friends", "ArrowRight"), ("foes", "ArrowLeft")] * (MOVES // 2):
                move = partial(app.slider(thumb).press, key)
                seconds.append(app.time_to_drawing(move, other_edges=True))
                app.settle()
            yield name, algorithm, duration(median(seconds)), duration(max(seconds))


def _reading() -> Iterator[Sequence[object]]:
    """The checkouts take turns, so that a busy moment slows them all."""
    checkouts = [THIS_CHECKOUT, *released_checkouts()]
    with ExitStack() as stack:
        readers = [stack.enter_context(running(one, "reading")) for one in checkouts]
        rounds = [[read("Epinions")[1] for read in readers] for _ in range(READINGS)]
    quickest = [min(times) for times in zip(*rounds, strict=True)]
    for checkout, seconds in zip(checkouts, quickest, strict=True):
        name = "this one" if checkout == THIS_CHECKOUT else checkout.name
        yield name, duration(seconds), f"{quickest[0] / seconds:.2f} ×"
