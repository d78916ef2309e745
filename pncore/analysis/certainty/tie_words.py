"""Ties in sentences, for the command and the pages. They hold users' text, unescaped."""

from pncore.common import words
from pncore.ties import Ties


def ties_sentence(ties: Ties) -> str:
    """Say how many nodes are in every largest set, how many in some, and how many undecided."""
    if not ties.size_proven:
        return "The size is not proven, so nothing can be said about ties. Seek a proof first."
    always, sometimes, undecided = (
        int(mask.sum()) for mask in (ties.is_always, ties.is_sometimes, ties.is_undecided)
    )
    if not sometimes and not undecided:
        return "This is the only largest set." if always else "No set qualifies, so none ties."
    sentence = f"{words.count(always, 'node is', 'nodes are')} in every largest set"
    if sometimes:
        sentence += f", and {words.count(sometimes, 'more is', 'more are')} in some"
    if undecided:
        why = "the search was cut short" if ties.interrupted else "Exact or more effort goes on"
        sentence += f". {words.count(undecided, 'node is', 'nodes are')} undecided: {why}"
    return f"{sentence}."


def node_sentence(ties: Ties, node: int) -> str:
    """What is proven of one node, with the swap if it is sometimes in."""
    if ties.is_always[node]:
        return "It is in every largest set."
    if ties.is_undecided[node]:
        if not ties.size_proven:
            return "The size is not proven, so it is unknown whether a largest set holds it."
        return "It is undecided whether another largest set treats it differently."
    if not ties.is_sometimes[node]:
        return "It is in no largest set."
    swap, names = ties.swaps[node], ties.graph.names
    leaving, joining = (
        words.listing([names[v] for v in sorted(side, key=lambda v: v != node)]) for side in swap
    )
    return f"It is in some largest sets. Swap {leaving} for {joining}, and the core is as large."
