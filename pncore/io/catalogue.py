"""Open public signed networks, from a folder if they are there, or by a download on request."""

import hashlib
import os
import sys
import threading
from concurrent.futures import Future, wait
from dataclasses import dataclass, replace
from pathlib import Path

from pncore.common.atomic import write_atomically
from pncore.errors import PncoreError
from pncore.io.loader import load
from pncore.io.log import Log
from pncore.io.options import ReadOptions
from pncore.io.report import Imported
from pncore.io.sources.archives import unpack
from pncore.io.sources.files import File, as_file
from pncore.monitor import Monitor

SNAP_URL = "https://snap.stanford.edu/data/"
KONECT_URL = "http://konect.cc/files/"
MAX_DOWNLOAD_BYTES = 100_000_000
_TIMEOUT_SECONDS, _STOP_SECONDS = 15, 0.05
_BLOCK_BYTES = 1 << 12
_KUMAR, _LESKOVEC = "Kumar et al. 2016, SNAP", "Leskovec et al. 2010, SNAP"


@dataclass(frozen=True)
class Dataset:
    """A public network: where it is published, whom to credit, and how to read it."""

    title: str
    about: str
    credit: str
    file: str
    conflicts: str | None  # the rule that gives the paper's table, where that could be checked
    sha256: str | None = None  # of the decompressed content
    site: str = SNAP_URL
    # Where a data set that cannot be downloaded as it is read is published, and how to get it.
    published: str = ""

    @property
    def url(self) -> str:
        return f"{(os.environ.get('PNCORE_DATA_URL') or self.site).rstrip('/')}/{self.file}"


DATASETS = {
    "alpha": Dataset(
        "Bitcoin Alpha",
        "3,783 traders trust or distrust one another.",
        _KUMAR,
        "soc-sign-bitcoinalpha.csv.gz",
        "last",
        "1b2a970f327d0ceba0c57bd5919670257cbe4cc0704e2ddac09abc4b08e2ca4d",
    ),
    "otc": Dataset(
        "Bitcoin OTC",
        "5,881 traders trust or distrust one another.",
        _KUMAR,
        "soc-sign-bitcoinotc.csv.gz",
        "last",
        "76bd9d8f1d3ff9a1813d9fc8e6902a0ee4d0a2f8c1003842dbc9ec79149ab60c",
    ),
    "epinions": Dataset(
        "Epinions",
        "131,828 reviewers trust or distrust one another.",
        _LESKOVEC,
        "soc-sign-epinions.txt.gz",
        "first",
        "8120d06a0bb4e65d4b821eba1072647ef3429e4e0a3c02e72bf0c534664f6fee",
    ),
    "slashdot": Dataset(
        "Slashdot, 21 February 2009",
        "82,140 readers tag friends and foes. The paper uses this snapshot.",
        _LESKOVEC,
        "soc-sign-Slashdot090221.txt.gz",
        "first",
        "dc6df37da82ebf1a936394a2a84804364e146354aece5e7c8bd3d93cffb37b1f",
    ),
    "slashdot090216": Dataset(
        "Slashdot, 16 February 2009",
        "The same site, five days earlier.",
        _LESKOVEC,
        "soc-sign-Slashdot090216.txt.gz",
        "first",
    ),
    "slashdot081106": Dataset(
        "Slashdot, 6 November 2008",
        "The same site, three months earlier.",
        _LESKOVEC,
        "soc-sign-Slashdot081106.txt.gz",
        "first",
    ),
    "wikiconflict": Dataset(
        "Wikipedia conflict",
        "Editors restore or revert one another's words. The paper's Wiki-E.",
        "Brandes et al. 2009, KONECT",
        "download.tsv.wikiconflict.tar.bz2",
        "first",
        site=KONECT_URL,
    ),
    "wikisigned-k2": Dataset(
        "Wikipedia politics",
        "Editors of pages on politics trust or distrust one another. The paper's Wiki-I.",
        "Maniu et al. 2011, KONECT",
        "download.tsv.wikisigned-k2.tar.bz2",
        "first",
        site=KONECT_URL,
    ),
    "un": Dataset(
        "United Nations votes",
        "200 states vote in the General Assembly, from 1946 to 2019. Friends vote alike.",
        "Voeten 2013 (CC0), from the R package unvotes",
        "un-votes.csv.gz",
        None,
        published="They are published at github.com/dgrtwo/unvotes. Save them with the columns "
        "year, rcid, country and vote",
    ),
}


def cache_dir() -> Path:
    if chosen := os.environ.get("PNCORE_CACHE_DIR"):
        return Path(chosen)
    usual = Path.home() / ("Library/Caches" if sys.platform == "darwin" else ".cache")
    variable = "LOCALAPPDATA" if sys.platform == "win32" else "XDG_CACHE_HOME"
    return Path(os.environ.get(variable) or usual) / "pncore"


def local_copy(dataset: Dataset) -> Path | None:
    """The file in PNCORE_DATA_DIR or the cache. A browser may have unpacked it on the way."""
    folders = filter(None, [os.environ.get("PNCORE_DATA_DIR"), cache_dir()])
    names = (dataset.file, dataset.file.removesuffix(".gz").removesuffix(".bz2"))
    paths = (Path(folder) / name for folder in folders for name in names)
    return next(filter(os.path.isfile, paths), None)


def open_dataset(
    dataset: Dataset, *, may_download: bool = False, monitor: Monitor | None = None
) -> Imported:
    """Nothing is requested unless `may_download` is set and there is no local copy."""
    monitor = monitor or Monitor()
    if path := local_copy(dataset):
        try:
            imported = _read(dataset, as_file(path, None))
        except PncoreError as error:
            raise PncoreError(f"Cannot read {path}. {error} Delete it or replace it.") from None
        if _checksum_matches(dataset, imported.files[0]):
            return imported
        return _with_warning(imported, f"{path.name} differs from the file that was published.")
    if not may_download or dataset.published:
        raise PncoreError(f"{dataset.title} is not on this computer. {_offline_advice(dataset)}")
    file = File(dataset.file, _fetch(dataset, monitor))
    monitor.report(stage="checking", fraction=None)
    try:
        if not _checksum_matches(dataset, file):
            raise PncoreError("Its checksum is wrong.")
        imported = _read(dataset, file)
    except PncoreError as error:
        raise PncoreError(
            f"The download was discarded. {error} {_offline_advice(dataset)}"
        ) from None
    try:
        write_atomically(cache_dir() / file.name, file.content)
    except OSError as error:
        return _with_warning(imported, f"Could not keep a copy in {cache_dir()}: {error.strerror}.")
    return imported


def _read(dataset: Dataset, file: File) -> Imported:
    return load(
        file, ReadOptions(conflicts=dataset.conflicts, sign=3 if dataset.conflicts else None)
    )


def _checksum_matches(dataset: Dataset, file: File) -> bool:
    if dataset.sha256 is None:
        return True
    return dataset.sha256 == hashlib.sha256(unpack(file, None, Log())[0].content).hexdigest()


def _with_warning(imported: Imported, warning: str) -> Imported:
    report = replace(imported.report, warnings=(warning, *imported.report.warnings))
    return replace(imported, report=report)


def _offline_advice(dataset: Dataset) -> str:
    folder = os.environ.get("PNCORE_DATA_DIR") or cache_dir()
    if dataset.published:
        return f"{dataset.published}, as {dataset.file} in {folder}."
    return f"To work offline, fetch {dataset.url} elsewhere and put {dataset.file} in {folder}."


def _fetch(dataset: Dataset, monitor: Monitor) -> bytes:
    """In a thread of its own, so that Stop never waits for a slow or silent server."""
    outcome: Future[bytes] = Future()

    def download() -> None:
        try:
            outcome.set_result(_download(dataset, monitor))
        except Exception as error:
            outcome.set_exception(error)

    threading.Thread(target=download, name="pncore download", daemon=True).start()
    while not monitor.stopped:
        if wait([outcome], _STOP_SECONDS).done:
            return outcome.result()
    raise PncoreError("The download was stopped.")


def _download(dataset: Dataset, monitor: Monitor) -> bytes:
    import requests

    content = bytearray()
    monitor.report(stage="connecting")
    try:
        with requests.get(dataset.url, stream=True, timeout=_TIMEOUT_SECONDS) as response:
            response.raise_for_status()
            length = response.headers.get("Content-Length", "")
            total = int(length) if length.isdecimal() else 0
            for block in response.iter_content(_BLOCK_BYTES):
                content += block
                if monitor.stopped:
                    raise PncoreError("The download was stopped.")
                if max(total, len(content)) > MAX_DOWNLOAD_BYTES:
                    raise PncoreError(f"The download is far too large. {_offline_advice(dataset)}")
                done = len(content) / total if total else None
                monitor.report(stage=f"{len(content) / 1e6:.1f} MB", fraction=done)
    except requests.HTTPError as error:
        cause = f"the server answered {error.response.status_code}"
    except requests.RequestException:
        cause = "the connection broke" if content else "the server cannot be reached"
    else:
        return bytes(content)
    raise PncoreError(f"Could not download {dataset.title}: {cause}. {_offline_advice(dataset)}")
