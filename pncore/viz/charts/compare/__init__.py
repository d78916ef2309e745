"""The Compare page's Plotly figures. Each is drawn from a table of `sweeps.tables`."""

from pncore.viz.charts.compare.algorithms import iteration_bars, size_bars, time_dots
from pncore.viz.charts.compare.curves import size_curves, time_curves
from pncore.viz.charts.compare.cutoffs import survival_curves
from pncore.viz.charts.compare.heat_maps import overlap_map, size_map
from pncore.viz.charts.compare.peeling import component_counts, p_core_sizes, pruning_curves
from pncore.viz.charts.compare.shuffles import shuffle_ranges

__all__ = [
    "component_counts",
    "iteration_bars",
    "overlap_map",
    "p_core_sizes",
    "pruning_curves",
    "shuffle_ranges",
    "size_bars",
    "size_curves",
    "size_map",
    "survival_curves",
    "time_curves",
    "time_dots",
]
