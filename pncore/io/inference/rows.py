"""Turn an edge table into rows of two labels and a score each.

This is the stage that runs the guesses in order: columns of flags or of pairs, the two ends, the
sign, the time. It then drops the rows that cannot be read, and reports each of them.
"""

from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from pncore.common import words
from pncore.common.arrays import Floats, Ints, Mask
from pncore.common.messages import advise
from pncore.errors import PncoreError
from pncore.io.inference import roles as guess
from pncore.io.inference import signs
from pncore.io.inference.flags import with_flags_as_sign
from pncore.io.inference.pairs import with_pairs_cut
from pncore.io.inference.plausibility import check_distance, check_ends
from pncore.io.inference.roles import Roles
from pncore.io.inference.time_column import names_waves
from pncore.io.log import Log, quoted
from pncore.io.options import ReadOptions
from pncore.io.report import ChoiceNeeded, Preview
from pncore.io.spelling.numbers import as_mask
from pncore.io.spelling.vocabulary import name_kind
from pncore.io.table import Column, EdgeTable, prefixed


@dataclass(frozen=True, eq=False)
class SignedRows:
    """The readable rows of an edge table, as arrays of labels, scores and times.

    `readable` marks them among the table's rows.
    """

    format: str
    source: pa.Array
    target: pa.Array
    score: Floats  # NaN for none, and infinite for a sign that is no number
    time: Column | None
    until: Column | None
    in_periods: bool  # the times are spans or waves, and not events
    lines: Ints
    nodes: pa.Array
    readable: Mask
    preview: Preview
    time_advice: str  # what to check, should a pair have both signs
    signless: str  # if no edge is negative, what the user could do about it


def signed_rows(table: EdgeTable, options: ReadOptions, log: Log, layer: int = 0) -> SignedRows:
    """Read a table's rows. `layer` is the sign of them all, if each sign has a file of its own."""
    table = table if layer else with_flags_as_sign(table, options, log)
    table = with_pairs_cut(table, options, log)
    preview = table.preview()
    is_guessed = table.format == "edges" and not table.fixed_ends and options.guesses_layout
    try:
        roles = guess.choose_ends(table, options, log)
        if is_guessed:
            check_ends(table, roles.source, roles.target, log)
        preview = replace(preview, roles=roles.names())
        roles = guess.choose_sign_and_time(table, roles, options, log, may_ask=not layer)
        preview = replace(preview, roles=roles.names())
        if is_guessed and roles.sign and options.sign is None:
            check_distance(table, roles.source, roles.target, roles.sign, log)
        sign, score = _signs(table, roles.sign, options, log, layer)
        readable = _readable(table, roles, sign, log)
    except ChoiceNeeded as question:
        question.preview = preview
        raise
    log.preview = log.preview or preview
    _report_signless(table, roles, sign, readable, options, log)
    _report_merged_layers(table, roles, log)
    source, target = _kept(roles.source, readable).cells, _kept(roles.target, readable).cells
    if table.two_mode:
        source, target = prefixed("row ", source), prefixed("column ", target)
        log.notes.append(
            "The network has two kinds of node, named 'row 1' and 'column 1' and so on."
        )
    if layer:
        score = _as_layer(sign[readable], score, layer, options.midpoint or 0)
    return SignedRows(
        table.format,
        source,
        target,
        score if readable.all() else score[readable],
        roles.time and _kept(roles.time, readable),
        roles.until and _kept(roles.until, readable),
        table.in_periods or bool(roles.time and _is_waves(table, roles.time)),
        table.lines[readable],
        table.nodes,
        readable,
        preview,
        roles.time_advice,
        _advice(roles.sign),
    )


def _kept(column: Column, readable: Mask) -> Column:
    return column if readable.all() else replace(column, cells=column.cells.filter(readable))


def _is_waves(table: EdgeTable, time: Column) -> bool:
    return time.name == table.layers or names_waves(time)


def _signs(
    table: EdgeTable, column: Column | None, options: ReadOptions, log: Log, layer: int
) -> tuple[Ints, Floats]:
    """Return each row's meaning (see `signs.meanings`) and its score."""
    if column is None or not len(table.lines):
        return np.ones(len(table.lines), dtype=np.int8), np.full(len(table.lines), np.inf)
    if layer:  # the cut-offs apply once the scores have the layer's sign
        options = replace(options, friend_at=None, foe_at=None)
    meaning, scores = signs.meanings_and_scores(column, options)
    if column.made_of:
        return meaning[column.codes], scores[column.codes]
    coded = table.declared_signed or (table.named and name_kind(column.name) == "sign")
    signs.require_known_values(column, meaning, coded and not layer, options)
    if not layer:
        signs.explain(column, meaning, options, log)
    return meaning[column.codes], scores[column.codes]


def _readable(table: EdgeTable, roles: Roles, sign: Ints, log: Log) -> Mask:
    """Mark the rows that have both ends and their cells in place, and report the others."""
    source, target = (as_mask(pc.not_equal(end.cells, "")) for end in (roles.source, roles.target))
    readable = source & target
    log.unreadable(table.lines[~readable], "a node is missing")
    if roles.sign is not None:
        short = readable & as_mask(roles.sign.cells.is_null())
        log.unreadable(table.lines[short], "too few cells")
        readable &= ~short
    if table.overlong is not None and (overlong := table.overlong & readable).any():
        # A delimiter inside a label shifts the cells, unless a sign still stands behind both ends.
        place = table.columns.index
        guarded = roles.sign is not None and place(roles.sign) > max(
            place(roles.source), place(roles.target)
        )
        shifted = overlong & ~((np.abs(sign) == 1) & guarded)
        log.unreadable(
            table.lines[shifted], "too many cells. A label with a delimiter needs quotes"
        )
        readable &= ~shifted
        if (kept := overlong & ~shifted).any():
            log.warnings.append(f"Ignored the extra cells at {log.at(table.lines[kept])}.")
    if np.count_nonzero(readable) < len(readable) / 2:
        raise ChoiceNeeded(
            f"Most rows could not be read: {log.at(table.lines[~readable])}. Check the "
            + advise(
                "{delimiter}, the {format}, and the columns for {source}, {target} and {sign}."
            ),
            "delimiter",
        )
    return readable


def _report_signless(
    table: EdgeTable, roles: Roles, sign: Ints, readable: Mask, options: ReadOptions, log: Log
) -> None:
    if roles.sign is None or (np.abs(sign) == 1).all():
        return
    # A loop needs no sign: it is how a node without edges is listed.
    pairs = readable & as_mask(pc.not_equal(roles.source.cells, roles.target.cells))
    for meaning, cause, advice in (
        (signs.MISSING, "no sign", ""),
        (
            signs.UNKNOWN,
            "an unknown sign",
            advise(" To give it one, use {positive} and {negative}."),
        ),
    ):
        if len(rows := np.flatnonzero(pairs & (sign == meaning))):
            values = Column("", roles.sign.cells.take(rows)).commonest()
            log.warnings.append(
                f"No edge for {words.count(len(rows), 'row')} with {cause} ({quoted(values)}): "
                f"{log.at(table.lines[rows])}." + advice
            )


def _report_merged_layers(table: EdgeTable, roles: Roles, log: Log) -> None:
    for layers in (column for column in table.columns if column.name == table.layers):
        if len(layers.values) > 1 and layers.name not in roles.names().values():
            log.warnings.append(
                f"The relations {quoted(layers.values[:100].to_pylist())} were merged into one "
                "network. "
                + advise("If they are waves of one relation, use {time}.", time=layers.name)
            )


def _as_layer(sign: Ints, score: Floats, layer: int, midpoint: float) -> Floats:
    """Return the scores, mirrored to the layer's side of the midpoint."""
    if (sign == -1).any() and (layer > 0 or (sign == 1).any()):
        held = "both signs" if (sign == 1).any() else "negative signs"
        raise PncoreError(
            f"The file holds {held}. "
            + advise("Open it on its own, or ignore its signs with {sign:none}.")
        )
    return midpoint + layer * np.abs(score - midpoint)


def _advice(column: Column | None) -> str:
    """Say what the user could do if this column of signs gives no negative edge."""
    if column is None:
        return advise(
            "If a column holds signs, choose it with {sign}; a second file is a {negative_file}."
        )
    values = column.preview_values()
    if len(values) < 2:
        return advise("If a second file holds the negative edges, give it as the {negative_file}.")
    return (
        f"If some values of {quoted(column.name)} mean negative, name them with "
        + advise("{positive} and {negative}")
        + signs.example(column)
        + (
            ("." + signs.scale_advice(column))
            if len(values) > 2
            else advise(", or set a {midpoint}.")
        )
    )
