"""This module finds labels that are likely accidents: 2 beside 2.0, or NA as a node.

Labels are text, so they stay as they are, with a warning. The options `merge_labels` and
`missing_label` mend them.
"""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from pncore.common import words
from pncore.common.arrays import Ints, Mask
from pncore.common.messages import mention
from pncore.io.guesses import Alternative
from pncore.io.log import Log, quoted
from pncore.io.options import ReadOptions
from pncore.io.spelling.numbers import as_mask, matches
from pncore.io.table import Column, texts

# Nan, Na and Null are also names, so these count in one case or as Python writes them.
_MISSING = (
    r"^(NA|N/A|n/a|N\.A\.|n\.a\.|<NA>|NaN|nan|NAN|NULL|null|None|NONE|none|\\N|#N/A|\(blank\)"
    r"|(?i:unknown|missing|undefined|not applicable)|[-?.–—]|--+)$"
)
_MISSING_AMONG_NUMBERS = r"(?i)^(n/?a|nan|null|none|total|-1|-9+(\.0)?)$"
_WHOLE = r"^(\d+)[.,]0+$"
NO_LABEL = -1


def tidy_labels(
    labels: pa.Array, source: Ints, target: Ints, options: ReadOptions, log: Log
) -> tuple[pa.Array, Ints, Ints]:
    """Apply the options to the distinct labels, and warn of the accidents that remain.

    The ends of the rows are places among the labels. One that is missing becomes NO_LABEL.
    """
    if options.missing_label:
        is_missing = as_mask(pc.is_in(labels, texts(options.missing_label)))
        _report_missing(labels, is_missing, _rows_with(is_missing, source, target), options, log)
        place: Ints = np.where(is_missing, NO_LABEL, np.cumsum(~is_missing) - 1).astype(np.int32)
        labels, source, target = labels.filter(~is_missing), place[source], place[target]
    if pc.all(pc.ascii_is_decimal(labels)).as_py() is not False:
        return labels, source, target
    groups = Column("", _folded(labels))
    if options.merge_labels:
        labels, place = _merged(labels, groups, np.append(source, target), log)
        source, target = place[source], place[target]
    elif options.merge_labels is None and len(groups.values) < len(labels):
        _doubt_twins(labels, groups, log)
    _doubt_missing(labels, source, target, log)
    _warn_of_damage(labels, log)
    return labels, source, target


def warn_of_lookalikes(labels: pa.Array, log: Log) -> None:
    """Warn of accidents among labels that the options cannot mend, as those of profiles."""
    if pc.all(pc.ascii_is_decimal(labels)).as_py() is False:
        if len((groups := Column("", _folded(labels))).values) < len(labels):
            log.warnings.append(f"{_twins(labels, groups)}.")
        _warn_of_damage(labels, log)


def _folded(labels: pa.Array) -> pa.Array:
    folded = labels if pc.all(pc.string_is_ascii(labels)).as_py() else _plain(labels)
    folded = pc.replace_substring_regex(folded, r"['\"]|(\pL)\.$", r"\1")
    return pc.replace_substring_regex(pc.utf8_lower(folded), rf"{_WHOLE}|( ) +", r"\1\2")


def _merged(labels: pa.Array, groups: Column, ends: Ints, log: Log) -> tuple[pa.Array, Ints]:
    """Give each group its commonest spelling, without a ".0". Also return each label's place."""
    uses = np.bincount(ends[ends != NO_LABEL], minlength=len(labels))
    order = np.lexsort((-uses, groups.codes))
    commonest = order[np.unique(groups.codes[order], return_index=True)[1]]
    merged = pc.replace_substring_regex(labels.take(commonest), _WHOLE, r"\1")
    if spare := len(labels) - len(merged):
        log.notes.append(f"Merged {words.count(spare, 'label')} with others that look alike.")
    return merged, np.append(groups.codes, NO_LABEL).astype(np.int32)


def _twins(labels: pa.Array, groups: Column) -> str:
    spare = len(labels) - len(groups.values)
    twins = labels.filter(pc.equal(groups.cells, groups.commonest(most=1)[0])).to_pylist()
    more = f", and so are {spare - 1:,} more that look alike" if spare > 1 else ""
    return f"{quoted(twins[:2])} are different nodes{more}"


def _doubt_twins(labels: pa.Array, groups: Column, log: Log) -> None:
    log.guess(
        "merge_labels",
        _twins(labels, groups),
        "labels are text",
        Alternative("one node of each", {"merge_labels": True}),
        changes=words.count(len(labels) - len(groups.values), "node"),
    )


def _doubt_missing(labels: pa.Array, source: Ints, target: Ints, log: Log) -> None:
    is_number = matches(labels, r"^\d+([.,]0+)?$")
    is_odd = matches(labels, _MISSING)
    in_numbers = matches(labels, _MISSING_AMONG_NUMBERS)
    if is_number.any() and (is_number | is_odd | in_numbers).all():
        is_odd = is_odd | in_numbers
    if rows := _rows_with(is_odd, source, target):
        odd = tuple(labels.filter(is_odd)[:10].to_pylist())
        others = "numbered nodes" if is_number.any() and (is_number | is_odd).all() else "the nodes"
        log.guess(
            "missing_label",
            f"Among {others}, {quoted(odd)} was read as one too",
            f"it may stand for a missing value, and is in {words.count(rows, 'row')}",
            Alternative("a missing value", {"missing_label": odd}),
            changes="the edges",
        )


def _rows_with(marked: Mask, source: Ints, target: Ints) -> int:
    marked = np.append(marked, False)  # for NO_LABEL
    return int(np.count_nonzero(marked[source] | marked[target])) if marked.any() else 0


def _report_missing(
    labels: pa.Array, is_missing: Mask, rows: int, options: ReadOptions, log: Log
) -> None:
    found = labels.filter(is_missing).to_pylist()
    if found:
        log.notes.append(f"No edge for {words.count(rows, 'row')} with the label {quoted(found)}.")
    if absent := [label for label in options.missing_label if label not in found]:
        log.warnings.append(
            f"No node has the label {quoted(absent)}, which " + mention("missing_label") + " names."
        )


def _warn_of_damage(labels: pa.Array, log: Log) -> None:
    for pattern, cause in (
        (r"[\r\n]", "runs over several lines. Check the quotes around it"),
        (r"^\d(\.\d+)?E\+\d\d$", "looks like a long number that a spreadsheet has rounded"),
        (r"^#(N/A|REF!|NAME\?|VALUE!)$", "is a spreadsheet's error, and was read as a node"),
        ("\ufffd|Ã[\x80-\xbf]", "was damaged by a wrong encoding before it was saved"),
    ):
        if (odd := matches(labels, pattern)).any():
            log.warnings.append(f"The label {quoted(labels.filter(odd)[0].as_py())} {cause}.")


def _plain(labels: pa.Array) -> pa.Array:
    return pc.replace_substring_regex(pc.utf8_normalize(labels, "NFKD"), r"[\p{Cf}“”„‘’«»]", "")
