"""Work out the lifted bounds in a thread of their own, while the search goes on.

Their kernels release the interpreter lock, so the thread runs on a second core.
"""

from concurrent.futures import ThreadPoolExecutor

import numpy as np

from pncore.common.arrays import Floats, Ints
from pncore.example import example_graph
from pncore.monitor import Monitor
from pncore.problem import Problem
from pncore.solvers.lifted.linear import LinearProgram
from pncore.solvers.lifted.tightening import ever_tighter_bounds, with_vectors
from pncore.solvers.model.propagation import IN, OPEN
from pncore.solvers.model.reduction import reduce
from pncore.solvers.model.rows import Model
from pncore.solvers.paper.peeling import p_core


class BackgroundBound:
    """A thread that keeps tightening an upper bound, until it stalls or is closed.

    The thread only writes `bound` and `primal`, and the search reads them when it likes.
    """

    def __init__(self, model: Model, status: Ints, primal: Floats, seed: int) -> None:
        self.bound = np.inf  # on the choices that respect `status`
        self.primal = primal
        self._monitor = Monitor()
        pool = ThreadPoolExecutor(1, "pncore-bound")
        self._job = pool.submit(self._work, model, status.copy(), seed)
        pool.shutdown(wait=False)

    @property
    def running(self) -> bool:
        return not self._job.done()

    def close(self) -> None:
        """Raise any error that the thread has met, and tell it to end.

        This does not wait, since neither compiling nor a factorisation can be cut short.
        """
        self._monitor.stop()
        if self._job.done():
            self._job.result()

    def _work(self, model: Model, status: Ints, seed: int) -> None:
        try:
            program = LinearProgram(model, status, self.primal, seed, self._monitor)
            for bound in ever_tighter_bounds(program):
                self.bound, self.primal = bound, program.primal.copy()
                if self._monitor.stopped:
                    return
        except MemoryError:
            return  # The search can do without, and keeps the bound reached so far.


def compile_bounds() -> None:
    """Call their kernels once. Otherwise the first long proof compiles them, in the background."""
    problem = Problem(example_graph(), p=2, n=2)
    model = reduce(problem, p_core(problem.graph, problem.p))
    assert model is not None
    program = LinearProgram(model, np.where(model.forced, IN, OPEN), model.forced / 2 + 0.5, seed=0)
    next(with_vectors(program, model.size))
