"""Results in words: how good a core is, why it is empty, and why a node is in or out."""

import numpy as np

from pncore.common import words
from pncore.common.arrays import Ints, Mask
from pncore.graph import Layer, SignedGraph
from pncore.measures import coreness
from pncore.result import Result
from pncore.solvers.registry import ALGORITHMS
from pncore.trace import NEVER, Trace


def inside(layer: Layer, node: int, members: Mask) -> Ints:
    """The node's neighbours among the members."""
    neighbours = layer.neighbours(node)
    return neighbours[members[neighbours]]


def names(graph: SignedGraph, nodes: Ints | tuple[int, ...], most: int = 4) -> str:
    return words.listing(graph.names[list(nodes)].tolist(), most)


def verdict(result: Result) -> str:
    if result.optimal:
        return "proven optimal"
    gap = result.upper_bound - result.size
    return f"at most {words.count(gap, 'more node is', 'more nodes are')} possible"


def core_heading(result: Result, ending: str) -> str:
    """The words "The (p,n)-core" with `ending`, unless the answer is empty without a proof."""
    core = f"({result.p},{result.n})-core"
    return f"No {core} was found" if result.status == "none found" else f"The {core}{ending}"


def why_empty(result: Result) -> str:
    """Why a result has no members, and what to try."""
    problem, graph = result.problem, result.graph
    p, n, rule = problem.p, problem.n, words.rule(problem.p, problem.n)
    unbanned = " without the banned nodes" if problem.ban else ""
    if problem.keep:
        kept = f"valid set with {names(graph, problem.keep)}"
        if lost := tuple(v for v in problem.keep if not result.p_core[v]):
            return f"No {kept} exists: the {p}-core{unbanned} does not hold {names(graph, lost)}."
        if result.optimal:
            easier = "Lower p, raise n," if p > 1 else "Raise n,"
            return f"No {kept} exists{unbanned}; this is proven. {easier} or keep fewer nodes."
        return f"No {kept} was found, though one may exist. The exact solver can settle it."
    if not graph.positive.edge_count:
        return "The network has no positive edge, so nobody has a friend and every core is empty."
    if not result.p_core.any():
        if problem.ban:
            return f"Without the banned nodes, no set gives everyone {words.count(p, 'friend')}."
        most = int(coreness(graph.positive).max())
        return (
            f"No set of nodes gives everyone {p} friends, even with the foes ignored: the maximum "
            f"coreness is {most}. Lower p to {most} or less."
        )
    if result.optimal:
        advice = f"Raise n above {n}{' or lower p' if p > 1 else ''}."
        return f"No set of nodes{unbanned} gives everyone {rule}; this is proven. {advice}"
    chosen = ALGORITHMS[result.algorithm]
    better = "Refine or Exact" if chosen.from_paper else "more effort or a proof"
    what = "was cut short" if result.interrupted else "found nothing"
    advice = f"Try {better}, a larger n or a lower p." if p > 1 else f"Try {better}, or a larger n."
    return f"{chosen.title} {what}, but a set with {rule} each may exist. {advice}"


def share_in_core(result: Result, nodes: Mask) -> str:
    members, total = int((result.members & nodes).sum()), words.count(int(nodes.sum()), "node")
    later = int((result.core_of[nodes] > 1).sum())
    further = f", and {later:,} in further cores" if later else ""
    return f"{members:,} of {total} {'is' if members == 1 else 'are'} in the core{further}."


def edges_of(graph: SignedGraph, nodes: Mask) -> str:
    """The edges among some nodes, and those to the rest of the network."""
    inner = (count // 2 for count in _edge_counts(graph, nodes, nodes))
    outer = _edge_counts(graph, nodes, ~nodes)
    among, with_rest = words.relations(*inner), words.relations(*outer)
    return f"They have {among} among them, and {with_rest} with the rest."


def edges_between(graph: SignedGraph, left: Mask, right: Mask) -> str:
    return f"{words.relations(*_edge_counts(graph, left, right))} run between them."


def _edge_counts(graph: SignedGraph, nodes: Mask, others: Mask) -> list[int]:
    return [int(layer.degrees(others)[nodes].sum()) for layer in (graph.positive, graph.negative)]


def friends_lost(graph: SignedGraph, trace: Trace, node: int) -> tuple[Ints, int]:
    """The friends that fell earlier in the node's own step, and how many it had left then."""
    friends = graph.positive.neighbours(node)
    step, wave = trace.step[friends], trace.wave[friends]
    same_step = step == trace.step[node]
    lost = same_step & (wave < trace.wave[node])
    left = (step == NEVER) | (step > trace.step[node]) | (same_step & ~lost)
    return friends[lost], int(left.sum())


def how_it_fell(graph: SignedGraph, trace: Trace, node: int) -> str:
    """For a node that fell below p, a clause such as "lost a and b, leaving 1 friend"."""
    lost, left = friends_lost(graph, trace, node)
    friends = words.count(left, "friend") if left else "no friend"
    return f"lost {names(graph, lost, 3)}, leaving {friends}" if len(lost) else f"has {friends}"


def why_in_or_out(result: Result, node: int) -> str:
    graph, trace, p, n = result.graph, result.trace, result.problem.p, result.problem.n
    step = int(trace.step[node])
    heuristic = ALGORITHMS[trace.algorithm].title
    if result.members[node]:
        friends, foes = (
            len(inside(la, node, result.members)) for la in (graph.positive, graph.negative)
        )
        reason = (
            f"It has {words.count(friends, 'friend')} and {words.count(foes, 'foe')} inside, "
            f"where {words.rule(p, n)} are required."
        )
        returned = f" {heuristic} removed it at step {step}; the search brought it back."
        return reason + (returned if step > 0 else "")
    if node in result.problem.ban:
        return "It is banned."
    if step == 0:
        fell = how_it_fell(graph, trace, node)
        sets = "set without the banned nodes" if result.problem.ban else "set"
        return f"It {fell}, fewer than p = {p}. No valid {sets} can hold it, whatever n is."
    if step == NEVER:
        history = "The search swapped it out." if result.size else "No valid set was found."
    elif trace.chosen[step] == node:
        history = f"{heuristic} chose it at step {step}, to settle conflicts."
    else:
        chosen = graph.names[trace.chosen[step]]
        fell = how_it_fell(graph, trace, node)
        history = f"When {heuristic} removed {chosen} at step {step}, it {fell}."
    return f"{history} {_obstacles(result, node)}" if result.size else history


def _obstacles(result: Result, node: int) -> str:
    graph, members, p, n = result.graph, result.members, result.problem.p, result.problem.n
    friends, foes = inside(graph.positive, node, members), inside(graph.negative, node, members)
    at_limit = np.array([w for w in foes if len(inside(graph.negative, w, members)) == n - 1])
    obstacles = []
    if len(friends) < p:
        obstacles.append(f"have {words.count(len(friends), 'friend')} where it needs {p}")
    if len(foes) >= n:
        obstacles.append(f"have {words.count(len(foes), 'foe')} where {n - 1} is the most")
    if len(at_limit):
        obstacles.append(f"give {names(graph, at_limit, 3)} one foe too many")
    if not obstacles and ALGORITHMS[result.algorithm].from_paper:
        return "It would fit now, but this algorithm never takes a node back."
    if not obstacles:
        return "It would fit now, but the search ended without it."
    return f"Inside, it would {words.listing(obstacles)}."
