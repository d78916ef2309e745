"""Find the dashboard's own files, and read the sample networks among them."""

import tomllib
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

from pncore.graph import SignedGraph
from pncore.io import Imported, ReadOptions, load

_PACKAGE = Path(__file__).resolve().parents[1]
_IN_WHEEL = _PACKAGE / "_dashboard"
DASHBOARD_DIR = _IN_WHEEL if _IN_WHEEL.is_dir() else _PACKAGE.parent
SAMPLE_DIR = DASHBOARD_DIR / "sample_data"


@dataclass(frozen=True)
class Sample:
    """A network that ships with pncore, and the p and n at which it shows something."""

    name: str
    title: str
    about: str
    p: int
    n: int
    options: dict[str, Any] = field(default_factory=dict)  # of `ReadOptions`

    @property
    def path(self) -> Path:
        return SAMPLE_DIR / f"{self.name}.csv"

    @property
    def nodes_path(self) -> Path | None:
        path = SAMPLE_DIR / f"{self.name}.nodes.csv"
        return path if path.is_file() else None


@cache
def samples() -> dict[str, Sample]:
    entries = tomllib.loads((SAMPLE_DIR / "samples.toml").read_text(encoding="utf-8"))
    return {name: Sample(name, **entry) for name, entry in entries.items()}


@cache
def sample_import(name: str) -> Imported:
    sample = samples()[name]
    return load(sample.path, ReadOptions(**sample.options), nodes=sample.nodes_path)


def sample_graph(name: str) -> SignedGraph:
    return sample_import(name).annotated
