"""Every constant that tunes a solver, and what it trades. None can make an answer or a bound wrong.

Work is counted in visits to an edge, or their equal. A *pass* is a visit to a whole model.
"""

from typing import NamedTuple

# Refine's budget at effort 1. More finds larger sets, and takes longer where no proof ends the run.
USUAL_WORK = 4.4e8  # for a model whose pass is USUAL_PASS
USUAL_PASS = 10_000
WORK_EXPONENT = 0.28  # higher gives large models more time
LEAST_PASSES = 500  # keeps the largest models from getting too little

# The first relaxation. More steps tighten it and guide the dives better, but delay the search.
ROOT_ROUNDS = 15
ROOT_STEPS = 10  # in a round; fewer notice convergence sooner, at more overhead
ROOT_CONVERGED = 0.002  # the share of the gap that a round must close for another to follow
INTEGRALITY = 0.03  # a primal value this near 0 or 1 counts as whole; more ends dives sooner

# Sharing work between the tree, which proves, and local search, which finds sets sooner.
FEW_UNDECIDED = 500  # up to this many undecided nodes, the tree is expected to close
MANY_UNDECIDED = 1500  # above this a model is large: it has no tree, and its own moves
TREE_SHARE_CLOSING = 0.75  # the tree's share of the work while it looks set to close
TREE_SHARE_OTHERWISE = 0.1  # and while it only tightens the bound
TREE_TRIAL = 0.25  # the share of the budget for which it looks so without progress
TREE_CREDIT = 1.5  # the further share that it earns per share of the tree closed
TREE_SLICES = 25  # more slices pass new sets to the tree sooner, at more overhead
BRANCH_DIVE_EVERY = 5  # one move in this many dives from an open branch; lower diversifies
BRIDGE_SHARE = 0.25  # the most work for reconnecting sets, rather than enlarging them

# The odds of each move. Annealing is local, dives make larger changes, and restarts the largest.
MOVE_ODDS = {
    "anneal": 0.2,
    "dive near": 0.25,
    "flip": 0.15,
    "dive": 0.15,
    "recombine": 0.15,
    "restart": 0.1,
}
STALLED_MOVE_ODDS = {
    "anneal": 0.1,
    "dive near": 0.15,
    "flip": 0.15,
    "recombine": 0.3,
    "restart": 0.3,
}
LARGE_MOVE_ODDS = {"reheat": 0.2, "anneal": 0.1, "dive": 0.4, "recombine": 0.25, "dive near": 0.05}
# In a large model near collapse a dive seldom ends on a valid set, but annealing from a hint does.
ANNEALING_MOVE_ODDS = {"anneal": 0.95, "dive": 0.05}
STALLED_AFTER = 6  # moves without a gain; fewer diversify sooner, and intensify less
COMPLEMENT_SHARE = 0.15  # of restarts that begin opposite a good set, rather than at random
RESTART_PASSES = (300, 900)  # longer restarts reach better sets, and fewer fit
FLIP_DUAL_EXPONENT = 1.5  # higher flips hubs, which changes more and is more often for the worse
FLIP_REPEAT_EXPONENT = 3.0  # higher tries more different nodes, and less promising ones
FLIP_STEPS = 20  # for the relaxation to adapt before the dive; more are truer and slower

# The elite, and its recombination.
ELITE_SIZE = 8  # more keep more variety, and poorer choices
ELITE_DISTANCE = 0.06  # the least difference, as a share of the nodes left out; likewise
ELITE_SHARE = 0.4  # of the moves that start from any of the elite, rather than from the best
OTHER_PARENTS = (1, 4)  # from and below; more open a larger neighbourhood, which closes less often
NEIGHBOURHOOD_WORK = 1e7  # for its tree; more exhausts more of them, and fewer fit

# Dives.
DIVE_STEPS = 10  # between fixings; more give truer primal values and slower dives
FIRST_DIVE = (0.04, 0.26, 0.0, 0.35)  # fraction, dual exponent, noise and foe exponent
DIVE_FRACTIONS = (0.02, 0.09)  # of the undecided nodes, dropped a round; more is quick and crude
DIVE_DUAL_EXPONENTS = (0.1, 0.35)  # higher drops the nodes with high duals first
DIVE_FOE_EXPONENTS = (0.1, 0.6)  # higher drops those pressed by foes before those short of friends
DIVE_NOISE = 0.2  # more makes dives differ, and follow the relaxation less
STAYING_OUT = 0.65  # of the incumbent's outsiders, in a dive near it; more stays nearer
# A probe asks for any valid set with the kept nodes. Dropping hubs first, or heating them more than
# the rest, leads to larger sets where there are many, but finds fewer of the rare ones.
FIRST_PROBING_DIVE = (0.05, 0.05, 0.0, 0.0)
PROBING_DUAL_EXPONENTS = (0.0, 0.3)


class Stage(NamedTuple):
    """The parameters of the annealing at one point of a schedule."""

    temperature: float  # higher accepts worse flips
    rise: float  # added to a broken row's penalty in each sweep; more restores validity sooner
    friend_growth: float  # likewise, as a share of the penalty
    foe_growth: float
    decay: float  # the share of its way back to the base that a penalty goes; more forgets sooner


class Schedule(NamedTuple):
    """The parameters of one kind of annealing run, which goes geometrically between two stages."""

    first: Stage
    last: Stage
    friend_penalties: tuple[float, float]  # a run draws its base; higher stays nearer valid sets
    foe_penalty: float
    dual_weight: float  # of a row's dual, added to its base; more trusts the relaxation
    hub_exponent: float  # of a node's duals, in its temperature; more lets hubs move for longer
    foeless_scale: float  # of the temperature, for a node whose leaving can help nobody


# These were fitted by a random search, on hard settings of real and generated networks.
# This one settles many separate conflicts side by side.
INTENSIFYING = Schedule(
    Stage(temperature=0.35, rise=0.0075, friend_growth=0.014, foe_growth=0.05, decay=0.035),
    Stage(temperature=0.18, rise=0.0007, friend_growth=0.0012, foe_growth=0.004, decay=0.012),
    friend_penalties=(1.6, 3.5),
    foe_penalty=1.4,
    dual_weight=0.22,
    hub_exponent=0.25,
    foeless_scale=0.12,
)
# This one keeps upsetting the whole set, which pays where it is small and close to collapse.
DIVERSIFYING = Schedule(
    Stage(temperature=0.42, rise=0.012, friend_growth=0.05, foe_growth=0.08, decay=0.065),
    Stage(temperature=0.35, rise=0.03, friend_growth=0.14, foe_growth=0.22, decay=0.055),
    friend_penalties=(2.0, 3.2),
    foe_penalty=0.25,
    dual_weight=0.08,
    hub_exponent=0.1,
    foeless_scale=0.12,
)
# This one lets the hubs choose their sides from a random start.
RESTARTING = Schedule(
    Stage(temperature=0.26, rise=0.012, friend_growth=0.053, foe_growth=0.05, decay=0.055),
    Stage(temperature=0.26, rise=0.019, friend_growth=0.18, foe_growth=0.105, decay=0.024),
    friend_penalties=(0.95, 1.3),
    foe_penalty=0.93,
    dual_weight=0.38,
    hub_exponent=0.56,
    foeless_scale=0.25,
)
# This one lets the hubs of a large model change sides, while the other nodes stay cool.
REHEATING = Schedule(
    Stage(temperature=0.45, rise=0.0035, friend_growth=0.0065, foe_growth=0.0055, decay=0.009),
    Stage(temperature=0.15, rise=0.0013, friend_growth=0.0025, foe_growth=0.0023, decay=0.006),
    friend_penalties=(2.0, 2.6),
    foe_penalty=1.9,
    dual_weight=0.1,
    hub_exponent=0.68,
    foeless_scale=0.3,
)
REHEAT_PARTS = 8  # such a run takes one such part of the budget; more are shorter, and cruder
DIVERSIFYING_UP_TO = 150  # undecided nodes; with more, that schedule is drawn ever less often
POLISH_PASSES = 30  # of annealing after a dive; more repairs better, and fewer dives fit
LARGE_POLISH_PASSES = 15  # likewise, where a pass is dear
ANNEAL_PASSES = (70, 2000)  # the range of a run; long runs find more, short ones merge more often
ANNEAL_PARTS = 12  # a run takes at most one such part of the budget
TEMPERATURE_SPREAD = 0.2  # between runs; more suits more graphs, and wastes more runs
LEAST_STAGES = 10  # more cool more smoothly, at more overhead
MOST_STAGE_WORK = 30_000_000  # less answers Stop sooner
REPAIR_ATTEMPTS = 8  # to end a run on a valid set, each with penalties that rise twice as fast
REPAIR_PARTS = 30  # an attempt takes one such part of the run; gentler repairs lose fewer nodes

# Branch and bound.
BRANCH_STEPS = 25  # in a round; more close branches sooner, and visit fewer
BRANCH_ROUNDS = 4  # at most, likewise
BRANCH_PROGRESS = 0.25  # the share of a branch's gap that a round must close for another to follow
BRANCH_STALL = (
    0.1  # after a split that lowers the bound by less, cuts are sought; more seeks oftener
)
BRANCH_CANDIDATES = 6  # more make a smaller tree, and dearer splits
BRANCH_DUAL_EXPONENT = 1.3  # higher picks candidates by dual, lower by fractional value
STRONG_BRANCHING_STEPS = 12  # more give truer pseudocosts, and dearer splits
TREE_MEMORY = 100_000_000  # bytes for best-first search, which lowers the bound sooner

# Exact. The tree is far quicker than HiGHS where it stays small, so it goes first.
TREE_ALONE_WORK = 2e9  # more spares more starts of HiGHS, and delays it where it is needed
TREE_ALONE_HORIZON = 1e10  # it stays alone while set to close within this work; likewise
TREE_HORIZON = 1.5e11  # a tree set to close within this work is closing; more trusts it for longer
EXACT_TREE_SHARES = (0.3, 0.9)  # of the work, while it is not closing and while it is
EXACT_SLICE_WORK = 5e7  # less hears HiGHS and reports the bound more often, at more overhead
LARGE_FOR_HIGHS = 200_000  # with a larger pass and no tree, HiGHS waits for the tighter bounds
WORK_BEFORE_BOUNDING = 2e9  # otherwise they wait so long; less takes more time from HiGHS
LARGEST_LIFTED = 5_000_000  # the largest pass that gets them; more needs more memory
WORK_BEFORE_GUIDANCE = 1.5e9  # more waits for a tighter relaxation, and guides later
GUIDED_SHARE = 0.5  # of the work, for guided searches, which diversify, against moves
GUIDED_THRESHOLDS = (
    0.1,
    0.35,
)  # a node of lower primal value is banned; higher searches faster, and may miss
GUIDED_EFFORT = 0.4  # of each such search; more gives better sets, and fewer

# Cycle cuts.
LINEAR_STEPS = 60  # in a round; more give the cuts better duals, and find new ones later
LINEAR_STALL = (4, 0.01)  # stop when so many rounds make this share of the gain; less goes on
DUAL_WEIGHT = 0.6  # higher moves duals faster, and primal values more slowly
CUT_WEIGHT = 0.25  # likewise, for the cuts against the other rows
OVER_RELAXATION = 1.8  # below 2; higher converges sooner, and less smoothly
ROW_SLACK = 0.05  # a row joins at this slack; more anticipates more, and slows each step
CUT_SLACK = 0.01  # a cut without a dual stays up to this slack; likewise
CYCLE_EDGE_FRUSTRATION = 0.9  # edges with more are not searched; lower is quicker, and misses cuts
CYCLE_NOISE = 0.003  # on each edge's length; more varies the cuts, and picks weaker ones
CYCLE_REUSE = 0.01  # added to it for each use in a round; likewise

# The semidefinite bound.
MOST_VECTORS = 4000  # more tighten it; a certificate takes 24 bytes times the square of this
VECTOR_INERTIA = 0.3  # more is steadier, and slower
SEMIDEFINITE_STEPS = 60  # in a round; fewer answer Stop sooner, at more overhead
ROUNDS_PER_CERTIFICATE = 5  # fewer report the bound sooner, and spend more on certificates
SEMIDEFINITE_STALL = (5, 0.005)  # as LINEAR_STALL, in certificates
CERTIFICATE_SWEEPS = 150  # for the vectors to settle; more let a smaller shift succeed
CERTIFICATE_SHIFTS = (1e-3, 4e-3, 2e-2)  # tried in turn; each adds this much a vector to the bound

# Connected sets.
MOST_PARTS = 1000  # of a disconnected set that give cuts; more tighten, and slow each step
CUTS_PER_PART = 30  # likewise
WIDE_GAP = 1.35  # a bound above this multiple of the size is not pursued; more tries more proofs
EXTRA_BUDGETS = (
    2  # for a gap that is narrow or still closing; more prove more, and fail more slowly
)
BRIDGE_OUTSIDER_COST = 5.0  # against a step among members; higher keeps bridges among them
BRIDGE_FOE_COST = 10.0  # for each foe that an outsider would meet; higher takes longer detours
BRIDGE_NOISE = 0.7  # more tries more different bridges, and worse ones

WORK_PER_CHUNK = 4_000_000  # for the paper's algorithms; less answers Stop sooner

# These are compiled into kernels: delete Numba's cache after changing one.
SWEEPS_PER_DECAY = 8  # fewer decay penalties more smoothly, at the cost of a pass each
DUAL_STEP = 0.5  # of the primal-dual method; larger moves duals faster, and may not converge
PRESSURE_CAP = 3.0  # on a row's dual in a dive; higher lets single rows steer it
RANK = 64  # of the vectors; lower is quicker, but leads to duals that certify a poor bound
CASCADE_GROWTH = 4  # a cascade is followed to this multiple of its bound; more means fewer repeats
LEAST_BORROWED_BOUND = 64  # shorter cascades are followed, since a borrowed bound lasts one step
LONG_STEP = 2  # edges visited per node before a step follows a whole cascade; less does so sooner
COLLAPSE = 8  # once a step removes one node in this many, forgetting cascades beats updating them
WATCHES_PER_NODE = 64  # memory for remembered cascades, against following them again
PULL_SHARE = 8  # once a frontier holds one edge in this many, the others look for it instead
PREFETCH_DISTANCE = 8  # places in a queue, which should be about one wait for memory
