"""Tell a network from its node table, among files that were dropped without a word.

Several files may also be one network: one for each sign, or one for each period.
"""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

import pyarrow as pa
import pyarrow.compute as pc

from pncore.errors import PncoreError
from pncore.graph import SignedGraph
from pncore.io import Imported, load
from pncore.io.formats.node_tables import read_node_table
from pncore.io.log import Log
from pncore.io.sources.files import File
from pncore.io.sources.members import choose_parts
from pncore.io.sources.waves import Waves, natural_key, period_name
from pncore.io.table import Column, NodeTable, texts
from pncore.io.workspace import SUFFIX

# A dense network of more edges is not read a second time, to see whether it is a node table.
_PLAINLY_EDGES = 20_000


@dataclass(frozen=True)
class FileGroup:
    """`files` has the edges, or the positive and the negative ones; none, for a table alone."""

    files: tuple[File, ...]
    nodes_file: File | None = None
    imported: Imported | None = None  # if the files were read on the way


class _Candidate:
    def __init__(self, file: File) -> None:
        self.file = file
        self.imported: Imported | None = None
        with suppress(PncoreError):
            self.imported = load(file, try_alternatives=True)

    @cached_property
    def table(self) -> NodeTable | None:
        """The file as a node table, if it could be one: then some column hardly ever repeats."""
        if self.imported and self.imported.report.profiles:
            return None
        if self.is_dense and self.imported and self.imported.graph.edge_count > _PLAINLY_EDGES:
            return None
        try:
            table = read_node_table(self.file)
        except PncoreError:
            return None
        return table if any(map(_could_be_ids, table.columns)) else None

    @property
    def is_dense(self) -> bool:
        """A sign of a network, but no proof: two columns of categories make a dense one too."""
        graph = self.imported.graph if self.imported else None
        return graph is not None and graph.edge_count > graph.node_count

    @property
    def uniqueness(self) -> float:
        """1 for a table with a column that never repeats, and 0 for what is no table."""
        columns = self.table.columns if self.table and not self.is_dense else []
        return max((len(column.values) / len(column.cells) for column in columns), default=0.0)

    @property
    def has_foes(self) -> bool:
        return self.imported is not None and self.imported.graph.negative.edge_count > 0

    def describes(self, graph: SignedGraph) -> bool:
        """One column lists most of the nodes, and no second one does as an edge's far end would."""
        if self.table is None or not self.table.named:
            return False
        labels = texts(graph.labels.tolist())
        keys = [
            column
            for column in filter(_could_be_ids, self.table.columns)
            if _share(labels, column.values) >= 0.5
        ]
        if not keys:
            return False
        nodes = pa.concat_arrays([labels, keys[0].values])
        ends = [
            column
            for column in self.table.columns
            if column is not keys[0] and _share(column.cells, nodes) >= 0.5
        ]
        # Among numbered nodes, an age or a class looks like a node too.
        are_numbers = all(
            pc.all(pc.match_substring_regex(column.values, r"^[-+\d.,]*$")).as_py()
            for column in ends
        )
        is_network = self.has_foes or self.is_dense
        roles = self.imported.report.columns if self.imported and is_network else {}
        read_as_ends = {roles.get("source"), roles.get("target")}
        return are_numbers and not any(column.name in read_as_ends for column in ends)


def group_files(files: Sequence[File], current: SignedGraph) -> list[FileGroup]:
    """The networks that the files make."""
    candidates = [_Candidate(file) for file in files]
    if len(candidates) == 1 and candidates[0].describes(current):
        return [FileGroup((), files[0])]
    if waves := _waves(candidates):
        others = (file for file in files if file not in waves.files)
        return [FileGroup((waves,), next(others, None))]
    candidates.sort(key=lambda one: (-one.uniqueness, one.has_foes), reverse=True)
    if len(candidates) > 1 and (pair := _signed_pair(candidates)):
        rest = [one for one in candidates if one.file not in pair]
        if len(rest) < 2:
            return [FileGroup(pair, rest[0].file if rest else None)]
    if len(candidates) == 2:
        for network, other in (candidates, candidates[::-1]):
            if network.imported and other.describes(network.imported.graph):
                return [FileGroup((network.file,), other.file)]
        network, other = candidates
        if other.uniqueness and not other.has_foes:
            return [FileGroup((network.file,), other.file)]
        if other.imported is None and network.imported is not None:
            return [FileGroup((network.file,), other.file)]
    return [FileGroup((one.file,), None, one.imported) for one in candidates]


def _waves(candidates: Sequence[_Candidate]) -> Waves | None:
    """Files whose names differ only in a number or a month, and whose networks share nodes.

    At most one other file may come with them, which is then their node table.
    """
    series: dict[tuple[str, ...], list[_Candidate]] = {}
    for one in candidates:
        series.setdefault(tuple(natural_key(period_name(one.file))[0]), []).append(one)
    found = max(series.values(), key=len)
    rest = [one for one in candidates if one not in found]
    if len(found) < 2 or len(rest) > 1 or any(not one.table or one.has_foes for one in rest):
        return None
    if any(one.file.suffix == SUFFIX for one in found):
        return None
    labels = [set(one.imported.graph.labels) for one in found if one.imported]
    counts = Counter(label for some in labels for label in some)
    stand_apart = any(5 * sum(counts[label] > 1 for label in some) < len(some) for some in labels)
    # If no file can be read without a choice, one answer may serve them all.
    if stand_apart or 0 < len(labels) < len(found):
        return None
    with suppress(PncoreError):  # two of one name
        return Waves.of([one.file for one in found])
    return None


def _signed_pair(candidates: Sequence[_Candidate]) -> tuple[File, ...]:
    """Two files whose names say that each holds one sign, as in an archive."""
    files = {one.file.name: one.file for one in candidates if not one.has_foes}
    for two in combinations(files, 2):
        with suppress(PncoreError):
            if len(names := choose_parts(two, None, "member", Log())) == 2:
                return tuple(files[name] for name in names)
    return ()


def _could_be_ids(column: Column) -> bool:
    return len(column.values) >= 0.75 * len(column.cells) > 0


def _share(cells: pa.Array, among: pa.Array) -> float:
    return (pc.sum(pc.is_in(cells, among)).as_py() or 0) / max(len(cells), 1)
