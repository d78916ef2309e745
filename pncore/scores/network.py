"""A network made from scores, and made again with other choices."""

from dataclasses import replace

import numpy as np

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


def signed_history(scores: Scores) -> History | None:
    """The timed rows that earn a sign. Where scores are combined, every row counts."""
    if scores.times is None:
        return None
    signing = scores.signing
    sign = signing.cutoffs.signs(scores.value)
    history = replace(scores.times, is_positive=sign > 0, conflicts=signing.conflicts)
    return history if signing.combines or sign.all() else history.rows(np.flatnonzero(sign))
