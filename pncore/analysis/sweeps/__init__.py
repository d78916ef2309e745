"""Sweeps: many runs of the solvers side by side, as in the paper's experiments.

`plans` lists the tasks of an experiment. A `Sweep` performs them on several processor cores,
which gives a `Measurement` of each run, and `tables` arranges those for charts and downloads.
"""

from pncore.analysis.sweeps.runs import Measurement, Task, measure
from pncore.analysis.sweeps.sweep import Sweep

__all__ = ["Measurement", "Sweep", "Task", "measure"]
