"""The bars over p and n are the core's size at each value, with the other parameter as it is.

The browser asks for them (`web/bars.js`) once the page is at rest, and again while any are missing.
Each request runs one fragment, which starts a sweep in the background and answers with the bars
that have arrived. Every run of the whole page stops that sweep, so it never delays an answer.

A search is slow, so DFBA's bars come first and the search's replace them. Each is a run by itself,
and so has the very core that the command gives. A page that draws the core can have a preview of
the drawing sent with each bar.
"""

import threading
from bisect import bisect_left
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import streamlit as st
from cachetools import LRUCache

from pncore.analysis.sweeps import Measurement, Sweep, Task
from pncore.analysis.sweeps.runs import Contender
from pncore.analysis.sweeps.sweep import MOST_WORKERS
from pncore.common import words
from pncore.monitor import Monitor
from pncore.problem import Problem
from pncore.solvers.registry import ALGORITHMS, DEFAULT_ALGORITHM
from pncore.solvers.runner import solve_problem
from pncore.ui.components import component
from pncore.ui.startup import DRAFT
from pncore.ui.state import cache, jobs, session, solving
from pncore.ui.state.keys import BARS_REQUEST, BARS_SERIES, NETWORK, PREVIEW

Json = dict[str, Any]

KEY = SLOT = "bars"
# No run of the first and of the second round begins after so many seconds.
ROUND_SECONDS = (120, 30)
# Time enough for the bars of a small network, which then need only one request.
FIRST_WAIT_SECONDS = 0.15

# As results, the bars of a few settings would flush the cache that all pages share.
_runs: LRUCache[Hashable, Measurement] = LRUCache(50_000_000, lambda run: 1000 + len(run.members))
_lock = threading.Lock()
# However many users there are, their bars take no more than the cores.
_workers = threading.Semaphore(MOST_WORKERS)


@dataclass(frozen=True)
class Repaint:
    """This is what the browser needs to repaint a page's drawing for another setting.

    `key` names the drawing. `common` gives what all settings share, and `describe` one setting.
    """

    key: str
    common: Callable[[], Json]
    describe: Callable[[Task, Measurement], Json]


@dataclass
class Bars:
    """These are the bars around one setting. `arrived` has each as JSON, under the name "p n".

    A bar's `round` counts from 1, and a later round's bar replaces an earlier one's.
    """

    problem: Problem
    algorithm: str
    stops: Mapping[str, Sequence[int]]
    preview: Repaint | None = None
    arrived: dict[str, Json] = field(default_factory=dict)

    @property
    def rounds(self) -> list[Task]:
        """For each round, its task at the setting itself. No long run starts unasked."""
        problem, algorithm = self.problem, ALGORITHMS[self.algorithm]
        who = Contender(algorithm.name, problem.r if algorithm.uses_radius else None)
        options = (problem.seed, problem.effort, problem.time_limit)
        asked = Task(problem.graph.topology, who, problem.p, problem.n, *options)
        if algorithm.from_paper:
            return [asked]
        if solving.may_take_long(problem, algorithm.name):
            asked = replace(asked, contender=Contender(DEFAULT_ALGORITHM), effort=1)
        return [replace(asked, contender=Contender(DRAFT)), asked]

    def nearest_first(self) -> list[tuple[int, int]]:
        p, n, stops = self.problem.p, self.problem.n, self.stops
        steps = {(one, n): i - bisect_left(stops["p"], p) for i, one in enumerate(stops["p"])}
        steps |= {(p, one): i - bisect_left(stops["n"], n) for i, one in enumerate(stops["n"])}
        return sorted(steps, key=lambda cell: abs(steps[cell]))

    def fill(self, monitor: Monitor, held: Mapping[str, int], last_round: int = 2) -> None:
        """Work out the bars, but for those of which the browser has `held` that round already."""
        rounds = self.rounds

        def perform(task: Task, watch: Monitor, number: int) -> Measurement:
            # A bar that was worked out for another drawing or user needs no stand-in.
            if _known(final := replace(rounds[-1], p=task.p, n=task.n)):
                task, number = final, len(rounds)
            run = _known(task) or _run(task, watch)
            if not watch.stopped:
                self.arrived[f"{task.p} {task.n}"] = self._describe(task, run, number)
            return run

        for number, like in enumerate(rounds[:last_round], 1):
            have = {**held, **{cell: bar["round"] for cell, bar in self.arrived.items()}}
            cells = [(p, n) for p, n in self.nearest_first() if have.get(f"{p} {n}", 0) < number]
            tasks = (replace(like, p=p, n=n) for p, n in cells)
            Sweep(tasks, partial(perform, number=number)).run(monitor, ROUND_SECONDS[number - 1])

    def _describe(self, task: Task, run: Measurement, number: int) -> Json:
        is_proven, by = run.size == run.upper_bound, ALGORITHMS[task.contender.algorithm].title
        is_asked = task.contender.algorithm == self.algorithm and task.effort == self.problem.effort
        size = words.count(run.size, "node")
        return {
            "round": number,
            "isFinal": number == len(self.rounds),
            "size": run.size,
            "pCore": run.p_core,
            "tip": f"({task.p},{task.n}): {size}, {'proven' if is_proven else f'{by}, unproven'}",
            "standIn": "" if is_asked or is_proven else by,
            "preview": self.preview and self.preview.describe(task, run),
        }


def _known(task: Task) -> Measurement | None:
    with _lock:
        return _runs.get(task.key)


def _run(task: Task, monitor: Monitor) -> Measurement:
    problem, algorithm = task.problem(), task.contender.algorithm
    result = cache.get(problem.graph, solving.run_key(problem, algorithm))
    if result is None:
        solving.wait_for_compiler(algorithm, monitor)
        with _workers:
            result = solve_problem(problem, algorithm, monitor)
    run = Measurement.of(result).with_members(result.members)
    if run.is_repeatable:
        with _lock:
            _runs[task.key] = run
    return run


def serve_bars(problem: Problem, algorithm: str, stops: Mapping[str, Sequence[int]]) -> None:
    """Let the browser ask for the bars of the sliders `slider_p` and `slider_n`."""
    jobs.drop(SLOT)
    BARS_REQUEST.clear()
    PREVIEW.clear()
    run = solving.run_key(replace(problem, p=1, n=1), algorithm)
    BARS_SERIES.set(str(hash((problem.graph.fingerprint, run, problem.time_limit))))
    with st.container(key="bars_channel"):
        _channel(Bars(problem, algorithm, stops))


@st.fragment
def _channel(bars: Bars) -> None:
    problem = bars.problem
    data: Json = {"series": BARS_SERIES.get(), "p": problem.p, "n": problem.n}
    if request := BARS_REQUEST.take():
        # A request may be for a setting or a drawing that has just been replaced.
        preview = PREVIEW.get() if request["view"] else None
        current = {**data, "view": preview.key if preview else ""}
        is_current = all(request[name] == value for name, value in current.items())
        answer = _answer(replace(bars, preview=preview, arrived={}), request) if is_current else {}
        data["answer"] = {**current, "ticket": request["ticket"], **answer}
    data["network"] = NETWORK.get()
    data["stops"] = {name: list(values) for name, values in bars.stops.items()}

    def ask() -> None:
        BARS_REQUEST.set(getattr(session.widget_value(KEY), "ask", None))

    component("bars")(key=KEY, data=data, on_ask_change=ask)


def _answer(bars: Bars, request: Json) -> Json:
    # The answer on view has the machine to itself, and other work shares it only with DFBA.
    running = jobs.running() - {SLOT}
    if "solve" in running:
        return {}
    held, last_round = request["held"], 1 if running else len(bars.rounds)
    key = (request["view"], last_round)

    def fill(monitor: Monitor) -> None:
        jobs.lower_priority()
        bars.fill(monitor, held, last_round)

    job = jobs.start(SLOT, key, fill, bars.arrived)
    if is_done := job.done(within=FIRST_WAIT_SECONDS - job.seconds):
        job.value()  # This raises what went wrong, if anything did.
    arrived = job.arrived.copy()
    return {
        "bars": {cell: bar for cell, bar in arrived.items() if bar["round"] > held.get(cell, 0)},
        "common": bars.preview.common() if bars.preview and request["lacksCommon"] else None,
        "done": is_done and last_round == len(bars.rounds),
    }
