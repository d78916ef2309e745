"""The constants that tune the incremental solver. None can make an answer or a bound wrong.

Work is counted in visits to a model's entries, and a *pass* visits all of them once.
"""

# A frame's budget, as a share of Refine's from cold, when the share s of the p-core's edges change:
# LEAST_SHARE + ROOT_SHARE · √s + LINEAR_SHARE · s, and at most 1.
LEAST_SHARE = 0.01
ROOT_SHARE = 0.3
LINEAR_SHARE = 2.0
UPHEAVAL = 0.5  # with a greater s, DFBA gives a second start and the tree is dropped

# Annealing, in passes over the model.
REPAIR_PASSES = 20  # from the previous core
POLISH_PASSES = 20  # from a branch's rounded primal values
LARGE_REPAIR_PASSES = 4  # from the previous core, in a model too large for a tree
LEAST_ANNEALING_WORK = 200_000  # on a tiny model, less would be all overhead
NEAR_HOPS = 2  # nodes this close to a change get the full temperature in the repair
FAR_TEMPERATURE = 0.4  # and the others this share of it
WIDESPREAD = 0.1  # from this share of the nodes, one more hop reaches about all
SCHEDULER_PASSES = 300  # with less work left than this, Refine's own moves are not worth starting

# A model too large for a tree is searched by dives near its core.
LARGE_PASSES = 95  # a frame's least budget; with less, the core falls behind one from cold
STAYING_OUT = 0.25  # of the core's outsiders; more makes fewer members depart, and misses more

# The kept tree. More leaves give tighter bounds, and each costs a little in every frame.
MOST_LEAVES = 48
TREE_WORK = 1e8  # the most in one frame; the rest of the budget goes to Refine's own moves
STEPS = 15  # of the relaxation, in a round
ROUNDS = 4
PROGRESS = 0.25  # the share of a leaf's gap that a round must close for another to follow
SPLIT_GAPS = (0.5, 40)  # a leaf with less needs a better set, and one with more will never close
SPLIT_CANDIDATES = 3
LEAST_SPLIT_SCORE = 0.2  # the product of the two sides' drops in the bound
DIVE = (0.15, 0.15, 0.1)  # the fraction, dual exponent and noise of a dive
SLICE_WORK = 3e6  # for the subtree below a leaf, which lasts for one frame

# What a previous member is worth beyond 1. More keeps more of them, and finds larger sets later.
SEARCH_BONUS = 0.03
TIE_BONUS = 0.25
TIE_PASSES = 40
DEPARTURES_PER_RUN = 8  # one more run among the ties for so many departures
MOST_TIE_RUNS = 4
LEAST_SAVING = 5  # departures that another leaf's relaxation must promise to save, to earn a dive
MOST_TIE_DIVES = 3
TIE_PROGRAM_NODES = 80  # with no more in question, an integer program breaks the ties
EXACT_TIE_PROGRAM_NODES = 400  # Exact's users have more time
TIE_PROGRAM_BRANCHES = 200
