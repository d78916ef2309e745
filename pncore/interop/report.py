"""The report on a core or a community: one self-contained HTML page, without scripts.

It holds the answer and its drawing, what is proven about it, who is in it and who is shut out,
and the code that gives it again.
"""

from collections.abc import Sequence

import numpy as np

from pncore.analysis.structure import further_cores, outcasts
from pncore.common import words
from pncore.common.version import __version__
from pncore.community import Community
from pncore.interop.answer_files import result_of
from pncore.interop.node_columns import node_columns
from pncore.interop.recipes import Source, call_for, command_text, python_text
from pncore.interop.summaries import summary
from pncore.interop.templating import render
from pncore.metadata.annotated import attributes_of, scores_of
from pncore.metadata.columns import colourable
from pncore.metadata.saved import SavedView
from pncore.result import Result
from pncore.scores.network import has_cutoffs
from pncore.scores.words import signing_text
from pncore.solvers.registry import ALGORITHMS
from pncore.viz.render.svg_file import svg_file
from pncore.viz.scenes.composition import composition
from pncore.viz.scenes.scene import Scene

SUFFIX = ".report.html"
MOST_COMPOSITIONS, MOST_OUTCASTS, MOST_ATTRIBUTES = 8, 10, 5
# More members than this are listed by name alone, and beyond the second figure counted.
MOST_TABLED, MOST_LISTED = 200, 50_000


def report(
    answer: Result | Community,
    scene: Scene,
    title: str,
    source: Source,
    views: Sequence[SavedView] = (),
    scope: str = "",
) -> bytes:
    """Return the report's file. `scope` says what was solved, such as one period."""
    result, kind = result_of(answer)
    graph, call = result.graph, call_for(answer)
    headline, claims = summary(answer)
    columns = list(colourable(attributes_of(graph)))[:MOST_COMPOSITIONS]
    shut_out = outcasts.find_outcasts(result) if kind == "core" else []
    members = np.flatnonzero(result.core_of)
    page = render(
        "report.html",
        title=title,
        headline=headline,
        scope=scope,
        claims=claims,
        kind=kind,
        figures=_figures(result, kind),
        picture=svg_file(scene, "").decode().partition("<svg")[2],
        compositions=[composition(result, column, kind) for column in columns],
        outcasts=[
            (one.name(graph), str(one), words.listing(graph.names[one.nodes].tolist(), 30))
            for one in shut_out[:MOST_OUTCASTS]
        ],
        outcast_count=len(shut_out),
        caution=outcasts.CAUTION,
        views=views,
        size=len(members),
        further_cores=further_cores.DEFINITION if len(result.cores) > 1 else "",
        member_table=_member_table(result) if len(members) <= MOST_TABLED else None,
        member_lists=[
            words.listing(graph.names[core.members].tolist(), MOST_LISTED) for core in result.cores
        ],
        facts=_facts(result, source),
        python=python_text(source, call),
        command=command_text(source, call),
    )
    return page.encode()


def _figures(result: Result, kind: str) -> list[tuple[int, str]]:
    p, n, inside = (
        result.problem.p,
        result.problem.n,
        result.graph.topology.subgraph(result.members),
    )
    return [
        (result.graph.node_count, "nodes in all"),
        (int(result.p_core.sum()), f"in the {p}-core"),
        (result.size, f"in the ({p},{n})-{kind}"),
        (inside.positive.edge_count, "friendships inside"),
        (inside.negative.edge_count, "hostilities inside"),
    ]


def _member_table(result: Result) -> tuple[list[str], list[tuple[object, ...]]]:
    graph, found, attributes = result.graph, node_columns(result), attributes_of(result.graph)
    named = [("Node", graph.names)]
    if attributes.display_name is not None:
        named.append(("Label", graph.labels))
    if result.further is not None:
        named.append(("Core", found["core"]))
    named += [("Friends inside", found["friends"]), ("Foes inside", found["foes"])]
    if result.ties is not None:
        named.append(("In a largest set", found["ties"]))
    others = [item for item in attributes.columns.items() if item[0] != attributes.display_name]
    named += others[:MOST_ATTRIBUTES]
    members = [v for core in result.cores for v in np.flatnonzero(core.members)]
    cells = (values[members].tolist() for _, values in named)
    return [name for name, _ in named], list(zip(*cells, strict=True))


def _facts(result: Result, source: Source) -> dict[str, str]:
    problem, algorithm = result.problem, ALGORITHMS[result.algorithm]
    options = ", ".join(f"{name} = {value}" for name, value in source.arguments.items())
    search = [f"p = {problem.p}", f"n = {problem.n}", algorithm.title]
    search += [f"r = {problem.r}"] if algorithm.uses_radius else []
    search += [f"effort {problem.effort:g}"] if algorithm.uses_effort else []
    scores = scores_of(result.graph)
    shows_signing = has_cutoffs(result.graph) or (scores and scores.signing.mutual)
    facts = {
        "Version": f"pncore {__version__}",
        "File": source.file,
        "Its SHA-256": source.checksum,
        "Reading options": options or "none: all were guessed",
        "Signs": signing_text(scores) if scores and shows_signing else "",
        "Parameters": ", ".join(search),
        "Seed": str(problem.seed),
    }
    return {name: fact for name, fact in facts.items() if fact}
