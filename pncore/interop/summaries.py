"""A graph or an answer in a headline and a few sentences of plain text."""

from functools import singledispatch
from typing import Any

from pncore.analysis import explain
from pncore.analysis.certainty import CoreNumbers
from pncore.analysis.certainty.tie_words import ties_sentence
from pncore.analysis.structure.balance import Balance
from pncore.analysis.structure.further_cores import ending, named_cores
from pncore.analysis.structure.groups import Groups
from pncore.analysis.timeline.cores import Timeline
from pncore.common import words
from pncore.community import Community, claims
from pncore.metadata.annotated import attributes_of, history_of, times_of
from pncore.result import Result
from pncore.solvers.registry import ALGORITHMS

Summary = tuple[str, list[str]]


@singledispatch
def summary(graph: Any) -> Summary:
    """Of a graph. Each kind of answer registers its own."""
    edges = f"{graph.positive.edge_count:,} positive and {graph.negative.edge_count:,} negative"
    lines = []
    if columns := list(attributes_of(graph).columns):
        lines.append(f"Attributes: {words.listing(columns, 10)}.")
    if history_of(graph) is not None:
        lines.append("Its edges have times.")
    elif times_of(graph) is not None:
        lines.append("The items on which its nodes are compared have times.")
    return f"A signed network of {words.count(graph.node_count, 'node')}, with {edges} edges", lines


@summary.register
def _of_result(result: Result) -> Summary:
    size = f"{result.size:,} of {words.count(result.graph.node_count, 'node')}"
    headline = explain.core_heading(result, f": {size}")
    if not result.size:
        return headline, [explain.why_empty(result)]
    lines = [
        f"Verified: every member has {words.rule(result.p, result.n)} inside.",
        f"Found by {ALGORITHMS[result.algorithm].title}; {explain.verdict(result)}.",
    ]
    if result.ties is not None:
        lines.append(ties_sentence(result.ties))
    if result.further:
        lines += filter(None, [*map(str, named_cores(result)), ending(result)])
    return headline, lines + _cut_short(result)


@summary.register
def _of_community(found: Community) -> Summary:
    if found.result is None:
        return f"No {found.kind} for {claims.query_names(found)}", [found.reason, found.advice]
    known = "; ".join(filter(None, [claims.level_claim(found), claims.size_claim(found)]))
    rule = words.rule(found.result.problem.p, found.result.problem.n)
    lines = [
        f"Verified: connected, and every member has {rule} inside.",
        f"{known[0].upper()}{known[1:]}.",
    ]
    return claims.headline(found).removesuffix("."), lines + _cut_short(found)


@summary.register
def _of_groups(groups: Groups) -> Summary:
    largest = [f"{groups.name(i)} ({groups.sizes[i]:,})" for i in range(min(groups.count, 3))]
    headline = f"{words.count(groups.count, 'group')}, of modularity {groups.modularity:.3f}"
    return headline, [f"The largest: {'; '.join(largest)}."] if largest else []


@summary.register
def _of_balance(balance: Balance) -> Summary:
    share = balance.triangle_balance
    headline = "No triangles"
    if share is not None:
        headline = f"{words.percent(share).capitalize()} of the triangles are balanced"
    against = words.count(balance.frustration, "edge goes", "edges go")
    return headline, [f"{against} against the best split into two sides ({balance.verdict})."]


@summary.register
def _of_core_numbers(numbers: CoreNumbers) -> Summary:
    least, most = numbers.lower.max(initial=0), numbers.upper.max(initial=0)
    highest = f"up to {most}" if least == most else f"the highest between {least} and {most}"
    headline = f"Core numbers at n = {numbers.n}, {highest}"
    nodes = words.count(numbers.graph.node_count, "node")
    return headline, [f"Proven for {numbers.proven.sum():,} of {nodes}."]


@summary.register
def _of_timeline(timeline: Timeline) -> Summary:
    periods = timeline.periods
    headline = f"The ({timeline.p},{timeline.n})-core through {words.count(len(periods), 'period')}"
    lines = [
        str(timeline.frames.schedule),
        f"Proven largest in {sum(period.optimal for period in periods):,} of them.",
        *(f"Turning point {one.period}: {one.moves}." for one in timeline.turning_points(3)),
    ]
    return headline, lines + _cut_short(timeline)


def _cut_short(answer: Result | Community | Timeline) -> list[str]:
    return ["The run was cut short, so another may differ."] if answer.interrupted else []
