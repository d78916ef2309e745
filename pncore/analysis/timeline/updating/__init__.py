"""The incremental solver, which finds a frame's core from that of the frame before.

Consecutive frames share most of their edges, so this costs a fraction of a fresh run. `tracker`
directs the work on each frame. `moves` holds the searches for a larger set, `branches` the
branch-and-bound tree that gives the upper bound, and `preference` the rule that among equally
large sets the previous members stay.

All of them work on a frame's `Model`: the nodes that the reductions leave open, with a row of
constraints on the friends of each and one on its foes. The *incumbent* is the largest valid set
found so far. Work is counted in visits to the model's entries and not in seconds, so that a
result does not depend on the machine.
"""
