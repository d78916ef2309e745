"""Waves are several files that each hold a period, in the natural order of their names."""

import hashlib
import os
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path, PurePosixPath
from typing import Any

from pncore.errors import PncoreError
from pncore.io.log import quoted
from pncore.io.sources.files import File, as_file

_PACKED = (".gz", ".bz2", ".xz", ".zip", ".tar")
_MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]
_COUNT = re.compile(
    r"(?i)(\d+|(?<![a-z])(?:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?"
    r"|aug(?:ust)?|sep(?:t|tember)?|oct(?:ober)?|(?:nov|dec)(?:ember)?)(?![a-z]))"
)


@dataclass(frozen=True)
class Waves(File):
    """Files that stand in for one, each of which holds a period. They are in natural order."""

    files: tuple[File, ...] = ()

    @staticmethod
    def of(sources: Sequence[Any]) -> "Waves":
        """Read paths or contents. Files of one name, as in 2020/ties.csv, take their folder's."""
        files = [as_file(source, None) for source in sources]
        files = [replace(file, name=file.name or str(at)) for at, file in enumerate(files, 1)]
        are_paths = all(isinstance(source, str | os.PathLike) for source in sources)
        if are_paths and len({file.name for file in files}) == 1:
            folders = (Path(source).absolute().parent.name for source in sources)
            files = [
                replace(file, name=folder + file.suffix)
                for file, folder in zip(files, folders, strict=True)
            ]
        files.sort(key=lambda file: natural_key(period_name(file)))
        names = [period_name(file) for file in files]
        if twice := [name for name in names if names.count(name) > 1]:
            raise PncoreError(f"Each file names a period, and two are named {quoted(twice[0])}.")
        return Waves(f"{names[0]} to {names[-1]}", b"", files=tuple(files))

    @property
    def checksum(self) -> str:
        digests = (hashlib.sha256(file.content).digest() for file in self.files)
        return hashlib.sha256(b"".join(digests)).hexdigest()


def period_name(file: File) -> str:
    """Return the file's name without its endings, such as "wave9" for wave9.csv.gz."""
    path = PurePosixPath(file.name)
    while path.suffix.lower() in _PACKED:
        path = path.with_suffix("")
    return str(path.with_suffix("") if path.suffix[1:2].isalpha() else path)


def natural_key(name: str) -> tuple[list[str], list[int]]:
    """Find what orders names as people do: by their words, and then by their numbers and months.

    >>> sorted(["wave10", "wave9", "jan-2021", "dec-2020"], key=natural_key)
    ['dec-2020', 'jan-2021', 'wave9', 'wave10']
    """
    parts = _COUNT.split(name.casefold())
    counts = [int(p) if p.isdigit() else _MONTHS.index(p[:3]) + 1 for p in parts[1::2]]
    # A year that comes last, as in Q1 2021, counts first.
    if len(counts) > 1 and 1800 <= counts[-1] <= 2100 and counts[0] <= 12:
        counts = [counts[-1], *counts[:-1]]
    return parts[::2], counts
