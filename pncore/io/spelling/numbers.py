"""Read numbers as people and spreadsheets write them."""

import re
from math import nan

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from pncore.common.arrays import Floats, Mask

DASHES = "−–—‐‑‒－﹣"
_PLAIN = r"^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,4})?$"
_IS_PLAIN = re.compile(_PLAIN).fullmatch
_LONGEST = 64
_TIDY = str.maketrans(
    dict.fromkeys(DASHES, "-")
    | dict.fromkeys("\xa0\u202f\u2009'’", " ")
    | dict.fromkeys("$€£¥\u200b\u200e\u200f\ufeff")
    | {"＋": "+", "．": "."}
)
_DRESSED = re.compile(
    r"(?P<before>[-+(]?) *(?P<digits>[\d.,][\d., ]*?)(?P<power>[eE][+-]?\d{1,4})?"
    r" *(?P<percent>%?)(?P<after>[-)]?)\**"
)
_GROUPED = re.compile(r"[1-9]\d{0,2}([., ])(?:\d{2,3}\1)*\d{3}(?:(?!\1)[.,](\d+))?")


def number(text: str) -> float:
    """The value, or NaN. A lone comma is a decimal comma.

    >>> [number(text) for text in ("−0,5", "+1", "(2)", "1.234,5", "45%", "3-", "1 2")]
    [-0.5, 1.0, -2.0, 1234.5, 0.45, -3.0, nan]
    """
    if len(text) > _LONGEST:
        return nan
    if _IS_PLAIN(text):
        return float(text)
    text = text.translate(_TIDY).strip()
    if text.lower().lstrip("+-") in ("inf", "infinity"):
        return -np.inf if text.startswith("-") else np.inf
    found = _DRESSED.fullmatch(text)
    if not found or (found["before"], found["after"]) not in _NEGATING:
        return nan
    digits = found["digits"]
    grouped = _GROUPED.fullmatch(digits)
    if grouped and (grouped[1] == " " or grouped[2] or digits.count(grouped[1]) > 1):
        digits = digits.replace(grouped[1], "")
    try:
        value = float(digits.replace(",", ".") + (found["power"] or ""))
    except ValueError:
        return nan
    value /= 100 if found["percent"] else 1
    return -value if _NEGATING[found["before"], found["after"]] else value


_NEGATING = {("", ""): False, ("+", ""): False, ("-", ""): True, ("", "-"): True, ("(", ")"): True}


def is_number(text: str) -> bool:
    """Whether `number` can read the text."""
    value = number(text)
    return value == value


def numbers(texts: pa.Array) -> Floats:
    """Apply `number` to each text. The plain ones never pass through Python."""
    dotted = pc.replace_substring(texts, ",", ".")
    plain = matches(dotted, _PLAIN)
    values = np.full(len(texts), nan)
    values[plain] = pc.cast(pc.utf8_ltrim(dotted.filter(plain), "+"), pa.float64()).to_numpy()
    rest = np.flatnonzero(~plain)
    rest = rest[matches(texts.take(rest), r"(?i)\p{Nd}|inf")]
    values[rest] = [number(text) for text in texts.take(rest).to_pylist()]
    return values


def matches(texts: pa.Array, pattern: str) -> Mask:
    """Mark the texts in which the regular expression is found. A missing text does not match."""
    return as_mask(pc.match_substring_regex(texts, pattern))


def as_mask(truths: pa.Array) -> Mask:
    """Turn Arrow's booleans into NumPy's, with False for a missing one."""
    return pc.fill_null(truths, False).to_numpy(zero_copy_only=False)
