"""Which attributes are categories and which are numbers, for colours and charts."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from pncore.common import words
from pncore.common.arrays import Ints
from pncore.common.labels import canonical_order
from pncore.metadata.attributes import Attributes

Kind = Literal["category", "number"]

OTHER, MISSING = "(other)", "(missing)"
MOST_CATEGORIES = 8
# In a category, at least this share of the nodes with a value have it in common with another.
_LEAST_SHARED = 0.5


@dataclass(frozen=True, eq=False)
class Categories:
    """Node v is in `names[codes[v]]`. `neutral` has the codes of "(other)" and "(missing)".

    A filter can leave a category with a count of 0. It stays, so the others keep their colours.
    """

    names: tuple[str, ...]
    codes: Ints
    counts: Ints
    neutral: tuple[int, ...]


def colourable(attributes: Attributes) -> dict[str, Kind]:
    """The columns that tell nodes apart without naming each one: not a name, nor free text."""
    whole = attributes.whole or attributes
    kinds = {name: _kind(whole, name) for name in whole.columns if name != whole.display_name}
    return {name: kind for name, kind in kinds.items() if kind}


def _kind(attributes: Attributes, column: str) -> Kind | None:
    values, _, counts = attributes.distinct(column)
    known = counts[values != ""]
    if len(values) < 2:
        return None
    numbers = attributes.numbers(column)
    if numbers is not None and len(known) > 2 and not np.isnan(numbers).all():
        # A few whole numbers, each held by several nodes, are most likely codes of classes.
        are_codes = len(known) <= MOST_CATEGORIES and known.sum() >= 2 * len(known)
        return "category" if are_codes and not np.nansum(numbers % 1) else "number"
    if len(known) > MOST_CATEGORIES and known[1] == 1:
        return None  # one placeholder, and otherwise a value of its own for each node
    is_shared = known[known > 1].sum() >= _LEAST_SHARED * known.sum()
    return "category" if is_shared or len(known) <= 2 else None


def categories(attributes: Attributes, column: str, most: int = MOST_CATEGORIES) -> Categories:
    """The `most` commonest values, then "(other)" and "(missing)" if any node needs them."""
    values, codes, _ = attributes.distinct(column)
    whole = attributes.whole or attributes
    ranked = whole.distinct(column).values
    if np.count_nonzero(ranked != "") > most:
        ranked = values
    shown = ranked[ranked != ""][:most]
    if whole.numbers(column) is not None:
        shown = shown[canonical_order(shown)]
    names = shown.tolist()
    code_of_value = np.full(len(values), len(names), dtype=np.int32)
    for code, name in enumerate(names):
        code_of_value[values == name] = code
    if np.any((code_of_value == len(names)) & (values != "")):
        names.append(OTHER)
    if np.any(values == ""):
        code_of_value[values == ""] = len(names)
        names.append(MISSING)
    codes = code_of_value[codes]
    counts = np.bincount(codes, minlength=len(names))
    return Categories(tuple(names), codes, counts, tuple(range(len(shown), len(names))))


def summary(attributes: Attributes, column: str) -> str:
    """One line on what a column holds, such as "Red (12), Green (9); 2 missing"."""
    values, _, counts = attributes.distinct(column)
    missing, known = int(counts[values == ""].sum()), np.flatnonzero(values != "")
    kind, numbers = _kind(attributes, column), attributes.numbers(column)
    if kind == "number" and numbers is not None:
        said = f"{np.nanmin(numbers):.10g} to {np.nanmax(numbers):.10g}"
        missing = int(np.isnan(numbers).sum())
    else:
        shown = known[: 5 if kind == "category" else 2]
        texts = [shortened(values[at]) for at in shown]
        if kind == "category":
            texts = [f"{text} ({counts[at]:,})" for text, at in zip(texts, shown, strict=True)]
        more = [f"{len(known) - len(shown):,} more"] if len(known) > len(shown) else []
        said = words.listing(texts + more)
    return "; ".join(filter(None, [said, f"{missing:,} missing" if missing else ""]))


def shortened(text: str) -> str:
    line = " ".join(text.split())
    return line if len(line) <= 40 else f"{line[:39]}…"
