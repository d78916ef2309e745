"""The attributes of a network's nodes, such as a name or a party.

They are kept as the text that was read. A column's distinct values, and its numbers if it holds
any, are worked out when they are first needed.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from pncore.common.arrays import Floats, Ints, Labels, Mask, frozen

# What an export adds to the attributes, and the ending of an attribute that had such a name.
RESULT_COLUMNS, RENAMED = ("member", "removal_step", "fate"), " (attribute)"
# Among numbers these mean "not known". Among words they stay words: NA may be Namibia.
_NOT_KNOWN = r"(?i)^(|n/?a|#n/a|nan|null|none|[-?.])$"
# A leading zero marks a code, such as 007.
_NUMBER = r"^[+-]?((0|[1-9][0-9]*)(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]{1,2})?$"
_THOUSANDS = r"^[+-]?[1-9][0-9]{0,2}(,[0-9]{3})+(\.[0-9]*)?$"


class Distinct(NamedTuple):
    """A column's distinct cells, the commonest first, and each node's position among them."""

    values: Labels
    codes: Ints
    counts: Ints


@dataclass(frozen=True, eq=False)
class Attributes:
    """Columns of text with a cell for each node, in the graph's order. An empty cell is missing.

    `display_name` is the column that names the nodes for people. Labels remain their identity.
    `whole` is the table that this one was cut from, so that colours survive a filter.
    """

    columns: Mapping[str, Labels] = field(default_factory=dict)
    display_name: str | None = None
    whole: Attributes | None = field(default=None, repr=False)

    def distinct(self, column: str) -> Distinct:
        if column not in self._distinct:
            encoded = pa.array(self.columns[column], pa.large_string()).dictionary_encode()
            values, codes = encoded.dictionary, encoded.indices.to_numpy()
            counts = np.bincount(codes, minlength=len(values))
            by_text = pc.sort_indices(values).to_numpy()
            order = by_text[np.argsort(-counts[by_text], kind="stable")]
            self._distinct[column] = Distinct(
                values.to_numpy(zero_copy_only=False)[order],
                np.argsort(order).astype(np.int32)[codes],
                counts[order],
            )
        return self._distinct[column]

    def numbers(self, column: str) -> Floats | None:
        """The column's values, NaN where missing, or None if some cell is not a number."""
        if column not in self._numbers:
            distinct = self.distinct(column)
            numbers = _as_numbers(pa.array(distinct.values, pa.large_string()))
            self._numbers[column] = None if numbers is None else frozen(numbers[distinct.codes])
        return self._numbers[column]

    def names(self, labels: Labels) -> Labels:
        """Each node's display name, or its label where it has none."""
        if self.display_name is None:
            return labels
        cells = self.columns[self.display_name]
        return np.where(cells == "", labels, cells)

    def of(self, node: int) -> dict[str, str]:
        """What is known of a node, beside its name."""
        cells = {name: cells[node] for name, cells in self.columns.items()}
        return {name: cell for name, cell in cells.items() if cell and name != self.display_name}

    def among(self, members: Mask) -> Attributes:
        """Return the attributes of the nodes of a subgraph."""
        columns = {name: cells[members] for name, cells in self.columns.items()}
        return replace(self, columns=columns, whole=self.whole or self)

    @cached_property
    def _distinct(self) -> dict[str, Distinct]:
        return {}

    @cached_property
    def _numbers(self) -> dict[str, Floats | None]:
        return {}


def _as_numbers(cells: pa.Array) -> Floats | None:
    cells = pc.if_else(pc.match_substring_regex(cells, _NOT_KNOWN), None, cells)
    with_comma = cells.filter(pc.match_substring(cells, ","))
    if len(with_comma):
        groups_digits = pc.all(pc.match_substring_regex(with_comma, _THOUSANDS)).as_py()
        cells = pc.replace_substring(cells, ",", "" if groups_digits else ".")
    if not pc.all(pc.match_substring_regex(cells, _NUMBER), min_count=0).as_py():
        return None
    numbers = pc.utf8_ltrim(cells, "+").cast(pa.float64()).to_numpy(zero_copy_only=False)
    return None if np.isinf(numbers).any() else numbers
