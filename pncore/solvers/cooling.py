"""One run of the annealing, from a given choice to a valid one.

The constants were fitted on hard settings of real and generated networks.
"""

import numpy as np

from pncore.arrays import Floats, Mask
from pncore.solvers.annealing import Annealing, Climate, anneal, restart
from pncore.solvers.search import Search

K = dict(h0=.075,h1=.15,fl0=1.7,fl1=.5,mu0=.22,mu1=.43,cap=1.,r=.012,g0=.015,g1=.04,d=.033,dend=.3,rend=.17,spread=0.,hs=0.)
_LEAST_STAGES, _STAGE_WORK = 10, 30_000_000
_TIGHTENINGS = 8


def cool(search: Search, state: Annealing, start: Mask, ceiling: Floats, work: float) -> None:
    """Anneal from `start`, and offer the best valid choice met. `ceiling` is the relaxation's."""
    began = int(state.tally.work)
    a = np.exp(-K["spread"]*search.rng.random()); h=np.exp(K["hs"]*search.rng.normal())
    hints = np.minimum(ceiling[: len(state.rule)], K["cap"]).reshape(-1, 2)
    state.usual_fine[:] = (np.array([K["fl0"]*a,K["fl1"]]) + np.array([K["mu0"],K["mu1"]]) * hints).ravel()
    restart(state, start)
    stages = max(_LEAST_STAGES, int(work / _STAGE_WORK))
    for stage in range(stages):
        if not search.standing.goes_on():
            break
        due = int(began + work * (stage + 1) / stages - state.tally.work)
        anneal(state, _climate(stage / (stages - 1), h), due, False)
    for attempt in range(_TIGHTENINGS):
        s = 2.0**attempt
        anneal(state, Climate(0.0, (K["r"]*s,K["r"]*s), (K["g0"]*s,K["g1"]*s), (0.0, 0.0)), min(_STAGE_WORK, max(int(work / 30), 2*search.model.extent)), True)
        if state.tally.broken == 0 or not search.standing.goes_on():
            break
    search.work += int(state.tally.work) - began + 300_000
    if state.tally.best >= 0:
        search.offer(state.best.copy())


def _climate(t: float, h) -> Climate:
    r, d = K["rend"]**t, K["d"] * K["dend"]**t
    return Climate(float(h*K["h0"] * (K["h1"]/K["h0"])**t), (K["r"]*r, K["r"]*r), (K["g0"]*r, K["g1"]*r), (d, d))
