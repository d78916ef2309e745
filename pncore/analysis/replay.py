"""A solver's run as a sequence of frames, which the Cascade page plays back."""

from functools import cached_property
from typing import Literal

import numpy as np
import pandas as pd

from pncore.common.arrays import Ints, Mask
from pncore.result import Result
from pncore.solvers.registry import ALGORITHMS
from pncore.trace import NEVER

Kind = Literal["start", "peel", "step", "swap", "end"]


class Replay:
    """The frames of one result, with who is left and who is a key node in each.

    Frame 0 is the whole graph. Then come a frame for each wave of the peeling to the p-core, one
    for each step of the heuristic, one for the local search's swaps if there was one, and the
    result.

    Any frame is rebuilt from two numbers per node: the frame in which the node leaves, and the
    one in which it stops being a key node (a node with n or more foes). So a jump costs the same
    as a step.
    """

    def __init__(self, result: Result) -> None:
        self.result, self.trace, self.graph = result, result.trace, result.graph
        trace = result.trace
        peeled = trace.step == 0
        # Banned nodes, wave 0, leave together with wave 1.
        wave = np.maximum(trace.wave, 1)
        self.peel_waves = int(wave[peeled].max(initial=0))
        self.last_step_frame = self.peel_waves + trace.steps
        self.survivors = trace.step == NEVER
        searched = not ALGORITHMS[result.algorithm].from_paper
        self.has_swaps = searched or bool((self.survivors != result.members).any())
        self.last = self.last_step_frame + self.has_swaps + 1
        leaves = np.where(peeled, wave, self.peel_waves + trace.step)
        self.leaves = np.where(self.survivors, self.last + 1, leaves)

    def kind(self, frame: int) -> Kind:
        if frame <= self.peel_waves:
            return "peel" if frame else "start"
        if frame <= self.last_step_frame:
            return "step"
        return "end" if frame >= self.last else "swap"

    def step(self, frame: int) -> int:
        return frame - self.peel_waves

    def frame_of(self, node: int) -> int:
        """The frame that settles a node's fate: where it leaves for good, or else the last."""
        if self.result.members[node]:
            return self.last
        return int(min(self.leaves[node], self.last_step_frame + 1))

    def alive_after(self, frame: int) -> Mask:
        return self.result.members if frame > self.last_step_frame else self.leaves > frame

    def keys_after(self, frame: int) -> Mask:
        return (self._key_until > frame) & (frame <= self.last_step_frame)

    def falling(self, frame: int) -> Ints:
        """The nodes that leave in a peeling frame or a step, wave by wave."""
        nodes = np.flatnonzero(self.leaves == frame)
        return nodes[np.argsort(self.trace.wave[nodes], kind="stable")]

    @cached_property
    def _key_until(self) -> Ints:
        """A node is a key node until it leaves, or until its n-th longest-staying foe does."""
        foes, n = self.graph.negative, self.result.problem.n
        owner = np.repeat(np.arange(foes.node_count), foes.degrees())
        span = self.last + 2
        latest_first = np.sort(owner * span + (span - 1 - self.leaves[foes.indices]))
        keys = np.flatnonzero(foes.degrees() >= n)
        until = np.zeros(foes.node_count, dtype=np.int64)
        until[keys] = span - 1 - latest_first[foes.indptr[keys] + n - 1] % span
        return np.minimum(until, self.leaves)

    @cached_property
    def counts(self) -> tuple[Ints, Ints]:
        """The number of nodes, and of key nodes, after each frame."""
        nodes, keys = (
            len(ends) - np.cumsum(np.bincount(ends, minlength=self.last + 1))[: self.last + 1]
            for ends in (self.leaves, self._key_until)
        )
        nodes[self.last_step_frame + 1 :] = self.result.size
        keys[self.last_step_frame + 1 :] = 0
        return nodes, keys

    @property
    def chart_tops(self) -> list[float]:
        """The tops of a chart of the two `counts`. The peeling, which dwarfs the rest, runs off."""
        return [
            float(min(one[0], 1.3 * one[self.peel_waves] or one[0]) or 1) for one in self.counts
        ]

    def largest_cascades(self, most: int) -> list[int]:
        """The frames of the steps that removed most, largest first."""
        order = np.argsort(-self.trace.removed[1:], kind="stable")[:most]
        return (order + 1 + self.peel_waves).tolist()

    def table(self) -> pd.DataFrame:
        """One row per removal, in order, and then one per change that the search made."""
        trace, labels, members = self.trace, self.graph.labels, self.result.members
        removed = np.flatnonzero(~self.survivors)
        removed = removed[np.lexsort((trace.wave[removed], trace.step[removed]))]
        step, wave = trace.step[removed], trace.wave[removed]
        peeling = pd.DataFrame(
            {
                "step": step,
                "wave": wave,
                "node": labels[removed],
                "event": np.select(
                    [(step == 0) & (wave == 0), step == 0, wave == 0],
                    ["banned", "peeled", "chosen"],
                    "follower",
                ),
                "disgruntlement": trace.disgruntlement[step],
                "followers": trace.removed[step],
                "score": trace.score[step],
                "nodes_left": trace.nodes_left()[step],
                "key_nodes_left": trace.keys_left[step],
                "candidates": trace.candidates[step],
                "follower_sets_computed": trace.evaluated[step],
            }
        ).convert_dtypes()
        changed = np.flatnonzero(members != self.survivors)
        events = np.where(members[changed], "brought back", "swapped out")
        swaps = pd.DataFrame({"step": trace.steps + 1, "node": labels[changed], "event": events})
        # With the same types in both, no version of pandas has to choose for a column of blanks.
        swaps = swaps.reindex(columns=peeling.columns).astype(peeling.dtypes)
        return pd.concat([peeling, swaps], ignore_index=True)
