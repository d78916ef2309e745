"""One run of the annealing, from a given choice to a valid one.

The constants were fitted by a random search, on hard settings of real and generated networks.
"""

import numpy as np

from pncore.arrays import Floats, Mask
from pncore.solvers.annealing import Annealing, Climate, anneal, restart
from pncore.solvers.search import Search

_FIRST = Climate(heat=0.33, rise=0.0075, friend_growth=0.013, foe_growth=0.045, decay=0.03)
_LAST = Climate(heat=0.18, rise=0.0007, friend_growth=0.0012, foe_growth=0.004, decay=0.012)
# A missing friend's fine is drawn for each run: high keeps groups together, low lets new ones form.
_FRIEND_FINES, _FOE_FINE = (1.4, 3.7), 1.3
# The relaxation's ceilings, up to 1, show which rules matter. This share is added to their fines.
_CEILING_SHARE = 0.22
_HEAT_SPREAD = 0.25
_LEAST_STAGES, _MOST_STAGE_WORK = 10, 30_000_000
_TIGHTENINGS = 8


def cool(search: Search, state: Annealing, start: Mask, ceiling: Floats, work: float) -> None:
    """Anneal from `start`, and offer the best valid choice met, if there is one."""
    began, rng = int(state.tally.work), search.rng
    fines = np.tile([np.exp(rng.uniform(*np.log(_FRIEND_FINES))), _FOE_FINE], len(start))
    state.usual_fine[:] = fines + _CEILING_SHARE * np.minimum(ceiling[: len(fines)], 1)
    restart(state, start)

    stages = max(_LEAST_STAGES, int(work / _MOST_STAGE_WORK))
    warmth = rng.lognormal(sigma=_HEAT_SPREAD)
    for stage, weather in enumerate(np.geomspace(_FIRST, _LAST, stages).tolist(), start=1):
        if search.standing.goes_on():
            climate = Climate(warmth * weather[0], *weather[1:])
            anneal(state, climate, int(began + work * stage / stages - state.tally.work), False)
    _tighten(search, state, min(_MOST_STAGE_WORK, max(int(work / 30), 2 * search.model.extent)))

    search.work += int(state.tally.work) - began + 400_000
    if state.tally.best >= 0:
        search.offer(state.best.copy())


def _tighten(search: Search, state: Annealing, work: int) -> None:
    """With no heat and no decay, raise the fines ever faster until no rule is broken."""
    for attempt in range(_TIGHTENINGS):
        faster = (2.0**attempt * rate for rate in _FIRST[1:4])
        anneal(state, Climate(0.0, *faster, 0.0), work, True)
        if state.tally.broken == 0 or not search.standing.goes_on():
            return
