"""The parts of a workspace file, and JSON that is checked against their types as it is read."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field, fields, is_dataclass
from functools import cache
from math import isfinite
from types import NoneType, UnionType
from typing import Any, TypeVar, Union, get_args, get_origin, get_type_hints

import numpy as np

from pncore.common.messages import Advice
from pncore.io.options import ReadOptions
from pncore.io.report import Report
from pncore.metadata.saved import SavedCore, SavedView
from pncore.scores.signing import Signing

T = TypeVar("T")

FORMAT = "pncore workspace"
# Version 2 added the scores. A file of version 1 reads as one that has none.
VERSION, OLDEST_VERSION = 2, 1
MANIFEST, NODES, EDGES, TIMES = "workspace.json", "nodes.csv", "edges.csv", "times.csv"
SCORES, PROFILES, ITEMS = "scores.parquet", "profiles.parquet", "items.parquet"
WAVE = "wave-"  # how the part for each of several source files begins
ARRAY_TYPES = ("int8", "int16", "int32", "int64", "float32", "float64")
ARRAY_NAME = r"[A-Za-z0-9][\w.-]{0,59}"


@dataclass(frozen=True)
class TimeDetails:
    """The fields of `History` beside its rows."""

    has_end: bool = False
    calendar: bool = False
    conflicts: str = "latest"
    column: str = ""
    doubt: str = ""
    period_names: tuple[str, ...] = ()
    period_times: tuple[float, ...] = ()
    unit: str = ""


@dataclass(frozen=True)
class ScoreDetails:
    """The fields of `Scores` beside its rows."""

    kind: str
    items: str
    signing: Signing


@dataclass(frozen=True)
class ProfileDetails:
    """The fields of `Profiles` beside its values."""

    min_shared: int | None
    times: TimeDetails


@dataclass(frozen=True)
class ArrayShape:
    type: str
    columns: int | None  # None for a single value a node


@dataclass(frozen=True)
class Manifest:
    """`workspace.json`."""

    format: str
    version: int
    title: str = ""
    about: str = ""
    attributes: tuple[str, ...] = ()
    display_name: str | None = None
    times: TimeDetails | None = None
    scores: ScoreDetails | None = None
    profiles: ProfileDetails | None = None
    views: tuple[SavedView, ...] = ()
    cores: tuple[SavedCore, ...] = ()
    arrays: dict[str, ArrayShape] = field(default_factory=dict)
    sources: dict[str, str] = field(default_factory=dict)  # part of the zip -> the file's own name
    checksum: str = ""
    options: ReadOptions = field(default_factory=ReadOptions)
    report: Report = field(default_factory=Report)
    # The parts of those texts of the report and the times that name options.
    messages: tuple[tuple[Advice | str, ...], ...] = ()


def to_json(record: object) -> bytes:
    def plain(value: Any) -> Any:
        if is_dataclass(value):
            return {one.name: getattr(value, one.name) for one in fields(value)}
        return value.item() if isinstance(value, np.generic) else dict(value)

    text = json.dumps(record, default=plain, ensure_ascii=False, indent=1)
    return text.encode(errors="replace")


def typed(value: Any, kind: type[T], where: str = "") -> T:
    """Parsed JSON as `kind`, or a ValueError. Unknown keys are passed over."""
    origin, parts = get_origin(kind), get_args(kind)
    result: Any = value
    if origin in (Union, UnionType):
        choices = [part for part in parts if part is not NoneType or value is None]
        exact = [part for part in choices if part is type(value)]
        result = typed(value, (exact or choices)[0], where)
    elif origin is tuple and isinstance(value, list):
        result = tuple(typed(one, parts[0], where) for one in value)
    elif origin in (dict, Mapping) and isinstance(value, dict):
        result = {typed(key, str, where): typed(one, parts[1], where) for key, one in value.items()}
    elif is_dataclass(kind) and isinstance(value, dict):
        hints = _hints(kind)
        result = kind(**{key: typed(value[key], hints[key], key) for key in hints if key in value})
    elif kind is float and type(value) in (int, float) and isfinite(value):
        result = float(value)
    elif kind is float or type(value) is not kind:
        raise ValueError(f"{where!r} has a value of the wrong kind")
    elif isinstance(value, str):
        value.encode()  # JSON can hold half a surrogate pair, which nothing can show
    return result


@cache
def _hints(kind: type) -> dict[str, Any]:
    return get_type_hints(kind)
