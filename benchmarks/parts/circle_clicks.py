"""From a click to the first drawn circle in Chromium. For a hub, that is the best one so far."""

import random
import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from statistics import median

from benchmarks.harness import NETWORKS, data_dir, duration, print_table
from benchmarks.parts.circles import N, random_queries
from pncore.community import find_community
from pncore.io import read
from tests.support.driver import Dashboard, chromium, serving

QUERIES, MEMBERS, HUBS = 11, 5, 5


def _until_drawn(app: Dashboard, label: str, act: Callable[[], object]) -> float:
    # The community is still being sought by then, so this does not wait for the page to rest.
    seconds = app.time_to_drawing(act, rf"^{re.escape(label)} \(")
    # The next click comes while the community and the ladder are under way, as a user's would.
    app.page.wait_for_timeout(700)
    return seconds


def rows(app: Dashboard, name: str) -> Iterator[Sequence[object]]:
    path = data_dir() / NETWORKS[name][0]
    app.upload(path)
    box, graph = app.page.get_by_placeholder("Find a node"), read(path)
    times: dict[str, list[float]] = {"a random node": [], "a member of its circle": []}
    for label in random_queries(graph, 1, QUERIES):
        box.fill(label)
        times["a random node"].append(_until_drawn(app, label, partial(box.press, "Enter")))
        if len(clicks := times["a member of its circle"]) < MEMBERS:
            others = sorted(set(find_community(graph, label, n=N, smallest=True).nodes) - {label})
            if others:
                member = random.Random(0).choice(others)
                click = partial(app.page.mouse.click, *app.place_of(member))
                clicks.append(_until_drawn(app, member, click))
    for hub in graph.labels[(-graph.positive.degrees()).argsort(kind="stable")[:HUBS]]:
        box.fill(hub)
        times.setdefault("a hub", []).append(_until_drawn(app, hub, partial(box.press, "Enter")))
    for kind, seconds in times.items():
        yield name, kind, len(seconds), duration(median(seconds)), duration(max(seconds))


def main() -> None:
    with serving() as server, chromium() as browser:
        app = Dashboard(browser.new_context(), server)
        app.open("Community")
        header = ("Network", "Query", "Clicks", "Median", "Slowest")
        both = (row for name in ("OTC", "Epinions") for row in rows(app, name))
        print_table("From a click to the drawn circle", header, both)
