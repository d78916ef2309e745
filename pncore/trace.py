"""The record of a run of one of the paper's algorithms, in memory linear in the number of nodes.

These algorithms *peel* a graph. They start from the p-core, and while there is a *key node*,
which has n or more foes, they choose a node and remove it. Its *followers* F go with it: the
node itself, and all who are then left with fewer than p friends.
"""

from dataclasses import dataclass

import numpy as np

from pncore.common.arrays import Floats, Ints, Mask

NEVER = -1


@dataclass(frozen=True, eq=False)
class Trace:
    """When each node was removed in a peeling, and why each step chose the node that it did.

    Step 0 peels down to the p-core, and each of the steps 1 to `steps` removes one set of
    followers. A step goes in waves. Wave 0 is the chosen node (in step 0, the banned nodes), and
    wave w holds all who have fewer than p friends once the earlier waves are gone. So the
    peeling to the p-core starts at wave 1.
    """

    algorithm: str
    # Per node.
    step: Ints  # the step that removed it, or NEVER
    wave: Ints  # its wave in that step, or NEVER
    # Per step, with entry 0 for the p-core peeling (chosen is NEVER there, D and score 0).
    chosen: Ints
    disgruntlement: Ints
    removed: Ints  # |F|
    score: Floats  # FBA: |F|, least wins. DFBA: D / |F|. FCA: D / F̃.
    keys_left: Ints  # key nodes after the step
    candidates: Ints  # candidates before the step
    evaluated: Ints  # follower sets computed, wholly or in part, to make the choice

    @property
    def steps(self) -> int:
        return len(self.chosen) - 1

    def alive_after(self, step: int) -> Mask:
        """The nodes left after a step; after step 0 that is the p-core."""
        return (self.step == NEVER) | (self.step > step)

    def nodes_left(self) -> Ints:
        """The number of nodes after each step."""
        return len(self.step) - np.cumsum(self.removed)

    def waves(self, step: int) -> list[Ints]:
        """The nodes that a step removed, by wave. Only wave 0 of step 0 can be empty."""
        nodes = np.flatnonzero(self.step == step)
        waves = self.wave[nodes]
        ends = np.cumsum(np.bincount(waves, minlength=1))
        return np.split(nodes[np.argsort(waves, kind="stable")], ends[:-1])
