"""Explain why a query has no community, and advise what would give one.

The causes are tried from the plainest: the query lacks friends or a path between its nodes, its
nodes are foes of each other, or every group of friends around it has too many conflicts.
"""

import numpy as np

from pncore.common.arrays import Mask
from pncore.common.words import count, listing
from pncore.community.regions import highest_p, least_n, region
from pncore.graph import SignedGraph
from pncore.problem import Problem
from pncore.solvers.model.paths import bridge, reached
from pncore.solvers.paper.peeling import p_core


def explain(problem: Problem, proven: bool, interrupted: bool) -> tuple[str, str]:
    """Return the reason and the advice when nothing was found at this, the easiest level."""
    return (
        _lack_of_friends(problem) or _hostility(problem) or _conflicts(problem, proven, interrupted)
    )


def _names(graph: SignedGraph, nodes: Mask) -> str:
    return listing(graph.names[nodes].tolist())


def _lack_of_friends(problem: Problem) -> tuple[str, str] | None:
    graph, query, p = problem.graph, problem.keep, problem.p
    asked = graph.mask(query)
    if (lonely := asked & (graph.positive.degrees() == 0)).any():
        names = _names(graph, lonely)
        return (
            f"{names} {'has' if lonely.sum() == 1 else 'have'} no positive edge.",
            f"Take {names} out of the query."
            if (asked & ~lonely).any()
            else "Pick a node that has a friend.",
        )
    top = highest_p(graph, query, np.ones_like(asked))
    if top == 0:
        together = asked & reached(graph.positive, query[:1], np.ones_like(asked))
        apart = _names(graph, asked & ~together)
        return (
            f"The query lies in different components: no path of positive edges leads from "
            f"{_names(graph, together)} to {apart}.",
            f"Take {apart} out of the query.",
        )
    if top >= p:
        return None
    if (outside := asked & ~p_core(graph, p)).any():
        reason = (
            f"No set in which everyone has {count(p, 'friend')} holds {_names(graph, outside)}."
        )
    else:
        reason = f"The query lies in different components of the {p}-core."
    return reason, f"Lower p to {top} or less."


def _hostility(problem: Problem) -> tuple[str, str] | None:
    graph, asked = problem.graph, problem.graph.mask(problem.keep)
    foes = np.where(asked, graph.negative.degrees(asked), 0)
    worst = int(foes.argmax())
    if foes[worst] < problem.n:
        return None
    name, rivals = graph.names[worst], asked & graph.mask(graph.negative.neighbours(worst))
    return (
        f"The query nodes are hostile: {name} is a foe of {_names(graph, rivals)}, and "
        f"n = {problem.n} allows {count(problem.n - 1, 'foe') if problem.n > 1 else 'no foe'}.",
        f"Raise n to at least {foes[worst] + 1}, or take {name} out of the query.",
    )


def _conflicts(problem: Problem, proven: bool, interrupted: bool) -> tuple[str, str]:
    graph, query = problem.graph, problem.keep
    witness = region(graph, query, p_core(graph, problem.p))
    if problem.p == 1:
        friend = int(graph.positive.neighbours(query[0])[0])
        witness = bridge(graph, (*query, friend), graph.mask(query), witness)
    enough = least_n(graph, witness)
    remedy = f"There is one at n = {enough}." if enough > problem.n else ""
    if proven:
        return (
            f"Every connected set that holds the query and gives each member "
            f"{count(problem.p, 'friend')} also gives someone "
            f"{count(problem.n, 'foe')} or more.",
            f"Raise n{' or lower p' if problem.p > 1 else ''}. {remedy}".strip(),
        )
    if interrupted:
        return "The search was stopped before it found a community.", "Let it run longer."
    return (
        "None was found, but one may exist.",
        f"The exact algorithm can settle it. {remedy}".strip(),
    )
