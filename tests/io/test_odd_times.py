"""Whatever a time column holds, reading it ends in times or in a clear error."""

import random
import warnings

import numpy as np

from pncore.io.inference.times import read_times
from pncore.io.log import Log
from pncore.io.options import DATE_READINGS, ReadOptions
from pncore.io.table import Column, texts

PIECES = [
    *["0", "00", "1", "02", "9", "13", "31", "99", "2020", "9999", "0000", "1e400", "9" * 30],
    *["1580515200", "202211", "45000", "Feb", "Q1", "W53", "fall", "winter", "pre", "inf", "NA"],
    *["12:00", "24:00:60", "Z", "UTC+14", "A/b", "²", "٣", "年", "", "@", "day", "II"],
]
TITLES = ["time", "date", "year", "month", "week", "x"]


def cases(seeds):
    for seed in seeds:
        chance = random.Random(seed)
        parts, mark = chance.randint(1, 4), chance.choice(["-", "/", ".", " ", ""])
        pools = [chance.sample(PIECES, 3) for _ in range(parts)]
        cells = [mark.join(map(chance.choice, pools)) for _ in range(8)]
        rows = chance.randint(0, 4)
        start, end = (Column(chance.choice(TITLES), texts(cells[i : i + rows])) for i in (0, 4))
        options = ReadOptions(
            dates=chance.choice([*[None] * 12, *DATE_READINGS]),
            zone=chance.choice([None, None, "Asia/Tokyo", "local"]),
            century=chance.choice([None, None, None, 9900]),
        )
        yield start, chance.choice([None, end]), options


def test_any_cells_give_a_time_for_each_row_and_a_name_for_each_named_time():
    for start, end, options in cases(range(300)):
        with warnings.catch_warnings(action="error"):
            times = read_times(start, end, options, Log())
        assert len(times.start) == len(start.cells)
        named = times.period_times or range(1, len(times.period_names) + 1)
        assert not named or set(times.start[np.isfinite(times.start)]) <= set(named)
