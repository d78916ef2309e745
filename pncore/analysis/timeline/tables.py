"""A timeline as the three DataFrames that `to_pandas`, the command and the page offer."""

import numpy as np
import pandas as pd

from pncore.analysis.timeline.cores import Timeline

_PERIOD_COLUMNS = [
    *("period", "network_size", "positive_edges", "negative_edges", "p_core_size"),
    *("size", "upper_bound", "optimal", "joined", "left"),
]


def period_table(timeline: Timeline) -> pd.DataFrame:
    """A row for each period. `joined` and `left` are counts."""
    rows = [
        {**period.figures, "joined": len(period.outcome.joined), "left": len(period.outcome.left)}
        for period in timeline.periods
    ]
    return pd.DataFrame(rows, columns=_PERIOD_COLUMNS)


def membership_table(timeline: Timeline) -> pd.DataFrame:
    """A row for each unbroken stay of a node in the core, with its first and last period."""
    graph, (node, begin, end) = timeline.graph, timeline.stays
    periods = np.array(timeline.frames.names, dtype=object)
    named = {} if graph.names is graph.labels else {"name": graph.names[node]}
    return pd.DataFrame(
        {
            "node": graph.labels[node],
            **named,
            "first_period": periods[begin],
            "last_period": periods[end - 1],
            "periods": end - begin,
        }
    )


def change_table(timeline: Timeline) -> pd.DataFrame:
    """A row for each arrival and departure, with its reason."""
    graph = timeline.graph
    rows = [
        (name, graph.labels[why.node], "joined" if why.joined else "left", why.text(graph.names))
        for name, change in zip(timeline.frames.names, timeline.changes(), strict=False)
        for why in change.reasons()
    ]
    return pd.DataFrame(rows, columns=["period", "node", "change", "reason"])


TABLES = {"periods": period_table, "membership": membership_table, "changes": change_table}
