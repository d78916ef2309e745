"""A network made from scores, and made again with other choices."""

from dataclasses import replace

import numpy as np

from pncore.common.arrays import Ints
from pncore.errors import PncoreError
from pncore.graph import SignedGraph
from pncore.metadata.annotated import annotate, attributes_of, history_of, scores_of
from pncore.metadata.history import History
from pncore.scores.edges import signed_graph
from pncore.scores.signing import Signing
from pncore.scores.table import Scores


def with_signing(graph: SignedGraph, signing: Signing) -> SignedGraph:
    """The same nodes, with the edges that their scores give under other choices."""
    scores = scores_of(graph)
    if scores is None:
        raise PncoreError("The network holds signs only. Read its file again to choose cut-offs.")
    if signing == scores.signing:
        return graph
    scores = replace(scores, signing=signing)
    history = history_of(graph) if scores.times is None else signed_history(scores)
    return annotate(signed_graph(graph.labels, scores), attributes_of(graph), history, scores)


def has_cutoffs(graph: SignedGraph) -> bool:
    """Whether a network holds more than signs, so that other cut-offs would give other edges."""
    scores = scores_of(graph)
    if scores is None or not len(scores.value):
        return False
    return scores.is_graded or scores.signing.combines


def signed_history(scores: Scores) -> History | None:
    """The times and signs of the `history_rows`, if the rows have times."""
    if scores.times is None:
        return None
    signing, rows = scores.signing, history_rows(scores)
    is_positive = signing.cutoffs.signs(scores.value) > 0
    history = replace(scores.times, is_positive=is_positive, conflicts=signing.conflicts)
    return history if len(rows) == len(is_positive) else history.rows(rows)


def history_rows(scores: Scores) -> Ints:
    """The rows that a timeline is made of: those that earn a sign, or all if they are combined."""
    if scores.signing.combines:
        return np.arange(len(scores.value))
    return np.flatnonzero(scores.signing.cutoffs.signs(scores.value))
