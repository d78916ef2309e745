"""Every URL parameter and session key is declared here, once, with its type and default.

A `Key` (from `session.py`) lasts as long as the session. The other kinds (from `link.py`) stand in
the URL. The link keeps its own few keys itself.
"""

from collections.abc import Hashable
from typing import Any, NamedTuple

from pncore.analysis.lesson.board import Board
from pncore.analysis.lesson.puzzles import PUZZLES
from pncore.common.arrays import Ints
from pncore.solvers.registry import ALGORITHMS, DEFAULT_ALGORITHM
from pncore.ui.state.link import Choice, Flag, Nodes, Number, Range, Text, Texts
from pncore.ui.state.session import Key

# --- Several pages ---

NETWORK = Text("network")
# The whole of the drawn network, as `io/sketch.py` writes it.
GRAPH = Text("graph", of_network=True)
# Each network has its own range and default of p and n.
P = Number("p", 1, least=1, of_network=True)
N = Number("n", 1, least=1, of_network=True)
ALGORITHM = Choice("algorithm", DEFAULT_ALGORITHM, ALGORITHMS)
RADIUS = Number("r", 2, least=1, most=6)
EFFORT = Choice("effort", 1, (1, 3, 10, 30, 100))
SEED = Number("seed", 0, most=10**6)
TIME_LIMIT = Choice("limit", 60, (1, 5, 15, 60, 300, 1800))

# The selected node, the one that the drawing centres on, a what-if, and a community's query.
NODE = Nodes("node")
FOCUS = Nodes("focus")
KEEP = Nodes("keep")
BAN = Nodes("ban")
QUERY = Nodes("query")
# The level of the community on view, and the frame of the cascade.
LEVEL = Number("level", 1, least=1, of_network=True)
STEP = Number("step", 0, of_network=True)

# How scores become signs, where that differs from how the network was opened; and those four
# values, with commas between them, as they stood when the user last asked for a new layout.
FRIEND_AT = Text("friend_at", of_network=True)
FOE_AT = Text("foe_at", of_network=True)
CONFLICTS = Choice[str]("conflicts", "", of_network=True)
MUTUAL = Flag("mutual", of_network=True)
LAID_OUT_AT = Text("laid_out_at", of_network=True)
CUTOFFS_ARE_OPEN = Key[bool]("cutoffs_are_open", False)
CUTOFF_BOX = Key[float | None]("cutoff_box", None)
# Which cut-off Compare varies.
VARIED_CUTOFF = Choice("vary", "friend_at", ("friend_at", "foe_at"))

# The attribute filter, as COLUMN=VALUE, and what the nodes are coloured by.
WHERE = Texts("where", of_network=True)
COLOUR = Choice[str]("colour", "", of_network=True)
CORE_NUMBER = "core number"
# One period of the timeline, as the network: its name, the periods' length, and how many of them
# an edge lasts (0 is for good).
PERIOD = Text("period", of_network=True)
EVERY = Text("every", of_network=True)
WINDOW = Number("window", 0, of_network=True)
# Whether the member table shows core numbers, and whether a page's code is on view.
NUMBERS = Flag("numbers", of_network=True)
CODE_IS_OPEN = Key[bool]("code_is_open", False)

# --- The frame and the sidebar ---

# The page and the network of the last run.
LAST_VIEW = Key[tuple[str, str] | None]("last_view", None)
# The job in each slot.
JOBS = Key[dict[str, Any]]("jobs", {})
# The longest time limit that the user has chosen or agreed to. A link alone gets the default.
AGREED_TIME_LIMIT = Key[int]("agreed_time_limit", 0)
# The network at other cut-offs, the filtered one, its frames and so on, each with its origin.
SCOPE_PARTS = Key[dict[str, tuple[Any, Any]]]("scope_parts", {}, of_network=True)
# The graph on view, and the one with other cut-offs whose layout it keeps.
STAND_IN = Key[tuple[Any, Any] | None]("stand_in", None, of_network=True)
# The greatest p and n on offer, under the network's id.
SLIDER_ENDS = Key[dict[str, tuple[int, int]]]("slider_ends", {})
# For each slider with bars, the last of the browser's requests that was carried out.
SLIDER_TICKET = Key[str]("slider_ticket", "")
# The browser's unanswered request for the bars over p and n, and the page's `Preview` for them.
BARS_REQUEST = Key[dict[str, Any] | None]("bars_request", None)
PREVIEW = Key[Any]("preview", None)
# A name for all that the bars depend on, but for p and n.
BARS_SERIES = Key[str]("bars_series", "")
# If the link gave no setting: a graph's fingerprint, and the `Opening` that was chosen for it.
OPENING = Key[tuple[str, Any]]("opening", ("", None), of_network=True)
MORE_IS_OPEN = Key[bool]("more", False)
# A fresh number empties the sidebar's uploader.
UPLOAD_COUNT = Key[int]("uploads", 0)
# Shown once, at the top of the next page.
IMPORT_WARNINGS = Key[list[str]]("import_warnings", [])

# --- The drawing and the player ---

LAYERS = Choice("layers", "overlaid", ("overlaid", "split"))

# The pieces of scenes that the browser holds, the most recently used last.
SENT_PIECES = Key[list[str]]("sent_pieces", [])
# Counts the times that the browser lacked one, so that what it is sent next is always news to it.
RESEND_COUNT = Key[int]("resends", 0)
# For each player, the browser's last request.
PLAYER_REQUEST = Key[dict[str, Any]]("player_request", {})

# --- Explore ---

# How the network is drawn, by default by its size; and the tab that stands in for the drawing.
VIEW = Choice("drawing", "nodes", ("map", "nodes"), of_network=True)
TAB = Choice("tab", "", of_network=True)
CORE_ALONE = Flag("alone")
TIES = Flag("ties")
# How many cores are on view: the core itself, and then further ones.
CORES = Number("cores", 1, least=1, most=20, of_network=True)
# The attribute that makes the map's groups, and the one whose shares in the core are charted.
GROUP_BY = Choice("group_by", "", of_network=True)
SHARES_OF = Choice("shares_of", "", of_network=True)

# The part of the network on view. A group is given by any of its nodes, so that a link outlasts a
# change of settings. GROUP repeats, for a group and then its subgroup.
GROUP = Nodes("group")
FACING = Nodes("facing")
OUTCAST = Nodes("outcast")
ONLY = Nodes("only")
SIDES = Choice("sides", "", ("network", "core"), of_network=True)
PLACE = (GROUP, FACING, OUTCAST, ONLY, SIDES)

# The nodes in the last box or lasso, with their graph's fingerprint.
SELECTION = Key[tuple[str, Ints] | None]("selection", None, of_network=True)
# For each list that grows on request, the number of rows shown.
ROWS_SHOWN = Key[dict[str, int]]("rows_shown", {}, of_network=True)
OPTIONS_ARE_OPEN = Key("explore_options", False)

# The session's last `Drawn` network; and the id and the text of the one that it last kept.
LAST_DRAWN = Key[Any]("last_drawn", None)
KEPT_DRAWING = Key[tuple[str, str]]("kept_drawing", ("", ""))
# A name for what the board shows, which a network's copy inherits; and its last request.
BOARD_SUBJECT = Key[str]("board_subject", "", of_network=True)
BOARD_TICKET = Key[str]("board_ticket", "")

# --- Cascade ---

NO_RIVAL = "none"
RIVAL = Choice("versus", NO_RIVAL, (NO_RIVAL, *ALGORITHMS))

# The run that was on view last, and its frame as it stood in the link.
PLAYED = Key[tuple[Hashable, list[str]] | None]("played", None)
# Counts the jumps made outside the player, each of which stops it.
JUMP_COUNT = Key[int]("jumps", 0)
DRAWING_SWITCH = Key[str]("cascade_drawing", "")
DOWNLOADS_ARE_OPEN = Key[bool]("cascade_downloads", False)
LARGEST_CASCADE = Key[int]("largest_cascade", 0)
# Whether each step is asked about before it is shown, and the `Prediction`s made, by run and frame.
PREDICT = Flag("predict")
PREDICTIONS = Key[dict[Hashable, dict[int, Any]]]("predictions", {}, of_network=True)

# --- Community ---


class Visit(NamedTuple):
    """What Back returns to: the parameters as they stood in the link."""

    query: list[str]
    view: list[str]
    level: list[str]


OPTIMISE = Choice("optimise", "p", ("p", "n"))
COMMUNITY_VIEW = Choice("view", "circle", ("circle", "community"))
OUTSIDERS = Flag("outsiders", of_network=True)

ADD_TO_QUERY = Key("add_to_query", False)
MEMBERS_OPEN = Key("community_members", False)
VISITS = Key[list[Visit]]("query_history", [], of_network=True)

# --- Timeline ---

# The period on view, the one that it is compared with, and the tab that stands in for the player.
AT = Text("at", of_network=True)
SINCE = Text("since", of_network=True)
TIMELINE_TAB = Choice("timeline", "")

# The run that the user agreed to wait for, and a count of the jumps that overrule the player.
AGREED = Key[Hashable]("timeline_agreed", None, of_network=True)
TIMELINE_JUMP_COUNT = Key("timeline_jumps", 0)
# The selected node's history, with what it depends on.
NODE_HISTORY = Key[tuple[Hashable, Any] | None]("node_history", None, of_network=True)
TURNING_POINT = Key[int | None]("turning_point", None)
# The year on view in the lesson's chapter.
LESSON_YEAR = Key[str | None]("lesson_year", None)

# --- Compare ---

CHART = Choice("chart", "algorithms")
INCLUDE_EXACT = Flag("exact")
RELATIVE = Flag("relative")
# The algorithms that are switched from their default, so that a link can also turn all of them off.
SWITCHED = Texts("switched")
P_RANGE = Range("p_range", of_network=True)
N_RANGE = Range("n_range", of_network=True)
SHUFFLES = Choice("shuffles", 20, (20, 100))
LFR_P = Number("lfr_p", 3, least=1, most=20)
LFR_N = Number("lfr_n", 3, least=1, most=20)

COMPARE_TAB = Key[str]("compare_tab", "")
CHOSEN_ALGORITHMS = Key[list[str]]("contenders", [])
HEAT_MAP = Key[Any]("size-by-p-and-n", None)
HEAT_MAP_CLICKED = Key[bool]("heat_map_clicked", False)

# --- Data, the library and saved views ---

SECTION = Choice("data", "network")

# This browser's `Browser`, which its tabs share.
BROWSER = Key[Any]("browser", None)
# The `Draft` of an import that is not open yet, and the `Loading` of a download or a generator.
DRAFT = Key[Any]("draft", None)
LOADING = Key[Any]("loading", None)
# The controls of a draft, by option and draft.
OPTION = Key[Any]("option", None)
# A fresh number undoes the editor's changes.
EDITOR_VERSION = Key[int]("editor_version", 0)

# The view that was opened or saved last: its network's id and its name.
OPEN_VIEW = Key[tuple[str, str] | None]("open_view", None)
# The text boxes that name a view or a network, and those for notes.
NAME_BOX = Key[str]("name_box", "")
NOTE_BOX = Key[str]("note_box", "")

# --- Learn ---

CHAPTER = Choice[str]("chapter", "layers")
PUZZLE = Choice("puzzle", next(iter(PUZZLES)), PUZZLES)
# The kind of exercise on view, and the seed that it is made from.
EXERCISE_KIND = Choice[str]("exercise", "p-core")
SHEET = Number("sheet", 0, most=10**9)

OPEN_CHAPTER = Key("open_chapter", "")
# What the learner has done in the open chapter, and in each game.
NOTES = Key[dict[str, Any]]("lesson_notes", {})
GAMES = Key[dict[str, Board]]("games", {})
# The rows of buttons for p and n: one of the family for each chapter and name.
PICKED = Key("lesson", 0)
