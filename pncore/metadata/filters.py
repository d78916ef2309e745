"""Keep the nodes whose attributes meet conditions such as `party=Green`.

`COLUMN!=VALUE` excludes, `COLUMN=` asks for an empty cell, and `COLUMN=3..7` for a range of numbers
with both ends, either of which may be left out. Values of one column are alternatives. All else
must hold together.
"""

import re
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from pncore.common import words
from pncore.common.arrays import Mask
from pncore.common.messages import advise
from pncore.errors import PncoreError
from pncore.graph import SignedGraph
from pncore.metadata.annotated import attributes_of
from pncore.metadata.attributes import Attributes
from pncore.metadata.columns import colourable

_NUMBER = r"[+-]?(?:\d+(?:\.\d+)?|\.\d+)(?:[eE][+-]?\d+)?"
_RANGE = re.compile(rf"({_NUMBER})?\s*\.\.\s*({_NUMBER})?")
_MOST_CHOICES = 50


def as_conditions(where: object) -> tuple[str, ...]:
    """Turn a condition, a list of them or a mapping into a tuple of conditions as text.

    >>> as_conditions("age=30"), as_conditions({"party": ["Red", "Green"]})
    (('age=30',), ('party=Red', 'party=Green'))
    """
    if isinstance(where, Mapping):
        return tuple(f"{name}={one}" for name, value in where.items() for one in _several(value))
    return () if where is None else tuple(map(str, _several(where)))


def _several(value: object) -> Iterable[object]:
    return value if isinstance(value, Iterable) and not isinstance(value, str) else [value]


def filtered(graph: SignedGraph, where: Sequence[str]) -> SignedGraph:
    """The subgraph of the nodes that meet the conditions."""
    return graph.subgraph(matching(graph, where)) if where else graph


def matching(graph: SignedGraph, where: Sequence[str]) -> Mask:
    """Mark the nodes that meet the conditions."""
    attributes = attributes_of(graph)
    kept = np.ones(graph.node_count, dtype=np.bool_)
    alternatives: dict[str, Mask] = {}
    for condition in where:
        column, excludes, value = _parse(condition, attributes)
        hits = _having(attributes, column, value)
        if excludes:
            kept &= ~hits
        else:
            alternatives[column] = hits | alternatives.get(column, False)
    for hits in alternatives.values():
        kept &= hits
    return kept


def choices(graph: SignedGraph) -> list[str]:
    """Conditions to offer: the commonest values of each category, and each number's halves."""
    attributes = attributes_of(graph)
    offered: list[str] = []
    for column, kind in colourable(attributes).items():
        numbers = attributes.numbers(column)
        if kind == "category":
            values = attributes.distinct(column).values[:_MOST_CHOICES]
            offered += (f"{column}={value}" for value in values)
        elif numbers is not None and len(known := np.sort(numbers[~np.isnan(numbers)])):
            median = known[(len(known) - 1) // 2]
            offered.append(f"{column}=..{median:.15g}")
            offered += (f"{column}={above:.15g}.." for above in known[known > median][:1])
    return offered


def _parse(condition: str, attributes: Attributes) -> tuple[str, bool, str]:
    """The column, whether the value is excluded, and the value. Either may hold a = itself."""
    signs = list(re.finditer("!?=", condition))
    if not signs:
        raise PncoreError(f"A filter has the form COLUMN=VALUE, unlike {condition[:60]!r}.")
    if not attributes.columns:
        raise PncoreError(
            advise("The network has no attributes to filter by. Add a table with {nodes}.")
        )
    for sign in signs:
        if column := column_named(condition[: sign.start()], attributes.columns):
            return column, sign[0] == "!=", condition[sign.end() :]
    known = words.listing([repr(name) for name in attributes.columns], 20)
    raise PncoreError(
        f"There is no attribute {condition[: signs[0].start()][:60]!r}. Choose from {known}."
    )


def column_named(text: str, columns: Iterable[str]) -> str | None:
    """The column of exactly this name, or else one that differs only in case and outer spaces."""
    alike = [name for name in columns if name.strip().casefold() == text.strip().casefold()]
    return text if text in alike else next(iter(alike), None)


def _having(attributes: Attributes, column: str, value: str) -> Mask:
    values, codes, _ = attributes.distinct(column)
    hits = values == value
    if not hits.any():
        folded = value.strip().casefold()
        hits = np.array([cell.casefold() == folded for cell in values], dtype=np.bool_)
    numbers, value = attributes.numbers(column), value.strip()
    if numbers is not None and re.fullmatch(_NUMBER, value):
        return hits[codes] | (numbers == float(value))
    if numbers is not None and not hits.any() and (ends := _RANGE.fullmatch(value)):
        return (numbers >= float(ends[1] or "-inf")) & (numbers <= float(ends[2] or "inf"))
    if value and not hits.any():
        known = words.listing([repr(cell[:40]) for cell in values if cell], 8) or "nothing"
        raise PncoreError(f"No node has {value[:60]!r} for {column!r}, which holds {known}.")
    return hits[codes]
