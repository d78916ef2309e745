"""Whatever the bytes and the options, the reader gives a graph or its own error.

For a long run, give the seconds: python -m tests.io.test_mangled_input 600
"""

import io
import itertools
import random
import sys
import time
import zipfile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pncore.errors import PncoreError
from pncore.io import ReadOptions, load
from pncore.io.options import CONFLICT_RULES, FORMAT_TITLES
from tests.io import test_edge_lists, test_formats, test_history, test_sources, test_specifications
from tests.io.test_inputs import INPUTS
from tests.support import layouts
from tests.support.networks import ROWS, zipped

SEEDS = [
    content.encode() if isinstance(content, str) else content
    for group in (
        test_edge_lists.ORDINARY.values(),
        test_edge_lists.NUMBERED.values(),
        [test_edge_lists.dated("01/02/2024 10:00", "2024-01-05")] * 5,
        test_formats.NAMED.values(),
        test_formats.NUMBERED.values(),
        test_sources.PACKED.values(),
        [write(ROWS) for write in layouts.NAMED.values()],
        [write(ROWS) for _, write in layouts.NUMBERED.values()],
        [content for content, _ in test_history.PERIODS.values()],
        test_specifications.WITH_ATTRIBUTES.values(),
        [path.read_bytes() for path in sorted(INPUTS.iterdir())],
    )
    for content in group
]
SPLINTERS = [
    *(bytes([byte]) for byte in b"\"',;\t \n\r#%*[]{}<>&:-+.019\\\x00\xff\xe9"),
    *(b"", b"1e999", b"9" * 30, b"nan", b"null", b"\\ud800", "²٣−\xa0".encode(), b"\xef\xbb\xbf"),
]
CHOICES = {
    "conflicts": list(CONFLICT_RULES),
    "format": list(FORMAT_TITLES),
    **{role: [1, 2, 3, 4, "none", "sign"] for role in ("source", "target", "sign", "time")},
    "until": [3, 4, "none"],
    **{sign: ["1", "-1", "0", "x"] for sign in ("positive", "negative")},
    "threshold": [0.5],
    "midpoint": [3],
    "delimiter": [",", "space", "tab", "'", "]", "\\"],
    "header": [True, False],
    "encoding": ["utf-16", "cp1252", "ascii", "hex"],
}


def mangled(rng, content):
    if content.startswith(b"PK") and rng.random() < 0.7:  # a checksum would catch all else
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            parts = {name: archive.read(name) for name in archive.namelist()}
        name = rng.choice(sorted(parts))
        return zipped(parts | {name: mangled(rng, parts[name])})
    for _ in range(rng.choice([0, 1, 1, 2, 5])):
        start = rng.randrange(len(content) + 1)
        stop = start + rng.choice([0, 1, 1, 3, 20, len(content)])
        patch = rng.choice([*SPLINTERS, content[start:stop] * 2, rng.choice(SEEDS)[:40]])
        if rng.random() < 0.3:  # binary formats only survive a change that keeps their length
            patch, stop = bytes([rng.choice([0, 1, 49, 127, 255])]), start + 1
        content = content[:start] + patch + content[stop:]
    return content


def check(content, options, name=None, nodes=None):
    try:
        imported = load(content, ReadOptions(**options), name=name, nodes=nodes)
    except PncoreError as error:
        assert 0 < len(str(error).encode()) < 3000
        return
    graph, report = imported.graph, imported.report
    assert "" not in graph
    assert len(set(graph.labels)) == graph.node_count
    overruled = report.conflicting_pairs if report.conflicts != "both" else 0
    no_edge = report.unreadable_rows + report.loops + report.neutral_rows + report.duplicates
    assert report.rows == graph.edge_count + no_edge + overruled
    assert report.warnings or not report.unreadable_rows


def check_one(seed):
    rng = random.Random(seed)
    names = rng.sample(list(CHOICES), rng.choice([0, 0, 0, 1, 2]))
    options = {name: rng.choice(CHOICES[name]) for name in names}
    content = mangled(rng, SEEDS[seed % len(SEEDS)])
    if rng.random() < 0.1:
        check(SEEDS[0], {}, nodes=content)
    else:
        check(content, options, rng.choice([None] * 9 + ["x.sif"]))


@pytest.mark.slow
@pytest.mark.parametrize("part", range(10))
def test_damaged_files_of_every_format(part):
    for seed in range(150 * part, 150 * (part + 1)):
        check_one(seed)


@settings(max_examples=300)
@given(st.text("ab01-+,; \t\n\"'#.", max_size=40).map(str.encode) | st.binary(max_size=40))
def test_noise(content):
    check(content, {})


if __name__ == "__main__":
    deadline, failures = time.monotonic() + float(sys.argv[1]), 0
    for seed in itertools.count(first := int(sys.argv[2]) if sys.argv[2:] else 0):
        try:
            check_one(seed)
        except Exception as error:
            failures += 1
            print(f"seed {seed}: {error!r:.200}", flush=True)
        if time.monotonic() > deadline:
            print(f"{failures} failures in {seed + 1 - first:,} files")
            sys.exit(bool(failures))
