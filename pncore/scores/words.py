"""The score behind an edge, and the choices behind a network, in words."""

from typing import NamedTuple

import numpy as np

from pncore.common import words
from pncore.common.arrays import Floats, Ints
from pncore.graph import SignedGraph
from pncore.scores.edges import combine, settle
from pncore.scores.table import Scores, pair_keys

_NOUNS = {"agreement": "agreement", "pearson": "correlation", "spearman": "rank correlation"}


class PairTexts(NamedTuple):
    """Pair i has the text `texts[codes[i]]`, which is empty if it has no score."""

    codes: Ints
    texts: list[str]


def judged_noun(scores: Scores) -> str:
    """What the cut-offs judge, such as "correlation" or "mean score"."""
    combined = {"sum": "sum of scores", "mean": "mean score"}.get(scores.signing.conflicts, "score")
    return _NOUNS.get(scores.kind, combined)


def signing_text(scores: Scores) -> str:
    """How the scores became signs, such as "Mean score: friends at 2 or more, foes below 0"."""
    mutual = "; a friendship must be mutual" if scores.signing.mutual else ""
    return f"{judged_noun(scores).capitalize()}: {scores.signing.cutoffs}{mutual}"


def pair_texts(scores: Scores, first: Ints, second: Ints) -> PairTexts:
    """What the scores say of each pair, as "agreed on 94% of 4,812 votes" or "gave 4, got 2".

    A direction is seen from the `first` node. Each distinct text is worded once.
    """
    if not len(first):
        return PairTexts(np.empty(0, dtype=np.int64), [])
    keys, place = np.unique(pair_keys(first, second), return_inverse=True)
    asked, pair = _rows_of(scores, keys)
    if scores.is_directed:
        figures = _directed_figures(asked, pair, len(keys))[place]
        swapped = first > second
        figures[swapped, :6] = np.roll(figures[swapped, :6], 3, axis=1)
    else:
        figures = np.full((len(keys), 2), np.nan)
        figures[pair, 0] = asked.value
        figures[pair, 1] = np.nan if asked.shared is None else asked.shared
        figures = figures[place]
    word = _directed_text if scores.is_directed else _similarity_text
    as_bytes = np.ascontiguousarray(figures).view(f"V{figures[0].nbytes}").ravel()
    _, examples, codes = np.unique(as_bytes, return_index=True, return_inverse=True)
    return PairTexts(codes, [word(scores, *row) for row in figures[examples].tolist()])


def strongest_ties(graph: SignedGraph, scores: Scores, node: int) -> list[tuple[int, int, str]]:
    """A node's neighbours with their sign and their `pair_texts`, friends and foes in turn.

    Those with the most extreme scores come first, so that the top of the list shows both ends.
    """
    own = scores.rows(np.flatnonzero((scores.source == node) | (scores.target == node)))
    other = own.source + own.target - node
    ranked = []
    for sign, layer in ((1, graph.positive), (-1, graph.negative)):
        strength = np.full(graph.node_count, -np.inf)
        np.maximum.at(strength, other, sign * own.value)
        neighbours = layer.neighbours(node)
        chosen = neighbours[np.argsort(-strength[neighbours], kind="stable")]
        codes, texts = pair_texts(scores, np.full(len(chosen), node), chosen)
        ranked += [
            (i, -sign, int(w), texts[code])
            for i, (w, code) in enumerate(zip(chosen, codes, strict=True))
        ]
    return [(w, -order, text) for _, order, w, text in sorted(ranked)]


def _rows_of(scores: Scores, keys: Ints) -> tuple[Scores, Ints]:
    """The rows of the pairs with these ascending keys, and each row's position among them."""
    ends = np.zeros(max(scores.node_count, int((keys & 2**32 - 1).max()) + 1), dtype=np.bool_)
    ends[keys >> 32] = ends[keys & 2**32 - 1] = True
    near = np.flatnonzero(ends[scores.source] & ends[scores.target])
    found = pair_keys(scores.source[near], scores.target[near])
    pair = np.searchsorted(keys, found).clip(max=len(keys) - 1)
    is_asked = keys[pair] == found
    return scores.rows(near[is_asked]), pair[is_asked]


def _directed_figures(scores: Scores, pair: Ints, count: int) -> Floats:
    """For each pair: the count, least and greatest score of each direction, and what decided."""
    way, value = 2 * pair + (scores.source > scores.target), scores.value
    least, greatest = np.full(2 * count, np.inf), np.full(2 * count, -np.inf)
    np.minimum.at(least, way, value)
    np.maximum.at(greatest, way, value)
    ways = np.column_stack([np.bincount(way, minlength=2 * count), least, greatest])
    decisive, signing = np.full(count, np.nan), scores.signing
    if signing.combines and not signing.mutual and len(pair):
        combined = combine(scores)
        decisive[pair] = combined.value[combined.pair_of_row]
        decisive[np.bincount(pair, minlength=count) == 1] = np.nan
    elif not signing.mutual:
        earned, edge, *_ = settle(scores)
        won = np.isin(pair, pair[earned != edge]) & (edge != 0)
        decisive[pair[won]] = value[won]
    return np.column_stack([ways.reshape(count, 6), decisive])


def _directed_text(scores: Scores, *figures: float) -> str:
    *ways, decisive = figures
    gave, got = _one_way(*ways[:3]), _one_way(*ways[3:])
    if scores.is_symmetric:
        text = (gave or got) and f"score {gave or got}"
    else:
        text = ", ".join(f"{verb} {what}" for verb, what in (("gave", gave), ("got", got)) if what)
    if np.isnan(decisive):
        return text
    return f"{text}; the {scores.signing.conflicts} is {number(decisive)}"


def _one_way(count: float, least: float, greatest: float) -> str:
    if count <= 1:
        return number(least) if count else ""
    span = number(least) if least == greatest else f"{number(least)} to {number(greatest)}"
    return f"{span} ({count:,.0f} times)"


def _similarity_text(scores: Scores, value: float, shared: float) -> str:
    if np.isnan(value):
        return ""
    items = "" if np.isnan(shared) else words.count(int(shared), scores.items)
    if scores.kind == "agreement":
        return f"agreed on {words.percent(value)} of {items or scores.items + 's'}"
    return f"{_NOUNS[scores.kind]} {number(round(value, 3))}" + (f" over {items}" if items else "")


def number(value: float) -> str:
    """A score as people read it, with a true minus sign."""
    if np.isinf(value):
        return "a plus" if value > 0 else "a minus"
    text = f"{value:,.0f}" if abs(value) >= 1000 else f"{value + 0.0:.5g}"
    return text.replace("-", "−", value < 0)
