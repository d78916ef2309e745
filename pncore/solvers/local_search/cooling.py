"""One run of the annealing, from a given choice to a valid one.

Each row's penalty starts from a base that its dual raises. The run goes through the stages of a
schedule, and ends with a repair that drives out whatever is still broken.
"""

import numpy as np

from pncore.common.arrays import Floats, Mask
from pncore.solvers import tuning
from pncore.solvers.local_search.annealing import Annealing, anneal, restart
from pncore.solvers.model.search_state import SearchState
from pncore.solvers.tuning import Schedule, Stage

# What a run costs in Python.
_CALL_WORK = 400_000


def cool(
    search: SearchState,
    state: Annealing,
    start: Mask,
    row_dual: Floats,
    work: float,
    schedule: Schedule = tuning.INTENSIFYING,
) -> None:
    """Anneal from `start`, and offer the best valid choice met, if there is one."""
    began, rng = int(state.tally.work), search.rng
    base = np.tile([rng.uniform(*schedule.friend_penalties), schedule.foe_penalty], len(start))
    state.base_penalty[:] = base + schedule.dual_weight * np.minimum(row_dual[: len(base)], 1)
    restart(state, start)

    count = max(tuning.LEAST_STAGES, int(work / tuning.MOST_STAGE_WORK))
    scale = rng.lognormal(sigma=tuning.TEMPERATURE_SPREAD)
    stages = np.geomspace(schedule.first, schedule.last, count).tolist()
    for number, (temperature, *rates) in enumerate(stages, 1):
        if search.incumbent.goes_on():
            due = int(began + work * number / count - state.tally.work)
            anneal(state, Stage(scale * temperature, *rates), due, False)
    repair_work = max(int(work / tuning.REPAIR_PARTS), 2 * search.model.pass_work)
    _repair(search, state, min(tuning.MOST_STAGE_WORK, repair_work))

    search.work += int(state.tally.work) - began + _CALL_WORK
    if state.tally.best >= 0:
        search.offer(state.best.copy())


def _repair(search: SearchState, state: Annealing, work: int) -> None:
    """At temperature 0 and with no decay, raise penalties ever faster until no row is broken."""
    _, rise, friend_growth, foe_growth, _ = tuning.INTENSIFYING.first
    for attempt in range(tuning.REPAIR_ATTEMPTS):
        speed = 2.0**attempt
        stage = Stage(0.0, speed * rise, speed * friend_growth, speed * foe_growth, 0.0)
        anneal(state, stage, work, True)
        if state.tally.broken == 0 or not search.incumbent.goes_on():
            return
