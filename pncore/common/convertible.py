"""The methods by which graphs and answers leave pncore.

Their work is done in `pncore.interop`, which needs the drawing code, pandas and NetworkX. It is
looked up by name at the first call, so that the types below it depend on none of these.
"""

from importlib import import_module
from typing import Any

import numpy as np


def _interop(module: str) -> Any:
    return import_module(f"pncore.interop.{module}")


class PlainValues:
    """A base for frozen dataclasses that turns each NumPy scalar field into a Python value.

    The solvers' flags and counts come out of arrays, and `json` and `is True` reject those types.
    """

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if isinstance(value, np.generic):
                object.__setattr__(self, name, value.item())


class Convertible:
    """Converts to pandas, NetworkX and pyvis, and draws itself in a notebook."""

    def to_pandas(self, table: str | None = None) -> Any:
        """Convert to a pandas DataFrame.

        Parameters
        ----------
        table : str, optional
            "nodes", "edges", "scores" (the rows with their directions, before any cut-off) or
            "history" (the rows with their times), and for a timeline also "periods", "membership"
            or "changes". By default a graph gives its edges, a timeline its periods, and any other
            answer its nodes.

        Returns
        -------
        pandas.DataFrame
            The table of nodes has a row for each node of the network: its `label`, what was found
            about it, and its attributes. A core adds `member`, `fate`, `friends` and `foes` (those
            inside), and `removal_step`.
        """
        return _interop("to_pandas").to_pandas(self, table)

    def to_networkx(self, *, members_only: bool = False) -> Any:
        """Convert the network to a NetworkX graph.

        Parameters
        ----------
        members_only : bool, default False
            Leave out the nodes that are not in the answer.

        Returns
        -------
        networkx.Graph or networkx.MultiGraph
            A multigraph only if some pair has both signs. Edges have `sign`, and nodes the columns
            of ``to_pandas("nodes")``.
        """
        return _interop("to_networkx").to_networkx(self, members_only)

    def to_pyvis(self) -> Any:
        """A `pyvis.network.Network`, laid out and styled as in the dashboard."""
        return _interop("to_pyvis").to_pyvis(self)

    def _repr_html_(self) -> str:
        return _interop("notebook").cell_output(self)
