"""This module finds the values that stand for "no time" or "no end", such as -9 and 9999-12-31."""

import numpy as np

from pncore.common.arrays import Floats, Mask
from pncore.io.inference.times.reading import Cells, Reading
from pncore.io.spelling.dates import DAY, midnight

_NINES = [10.0**digits - 1 for digits in range(2, 15)]
_LOW_CODES = [0, -1, -7, -8, -9, -77, -88, *(-nines for nines in _NINES)]
_YEAR = 365.2425 * DAY
_LAST_32_BIT_SECOND = 2**31 - 1
_LAST_LIKELY_YEAR = 2200
# Where databases and spreadsheets begin to count, which they write for an empty date.
_ORIGINS = [midnight(*day) for day in ((1753, 1, 1), (1899, 12, 30), (1899, 12, 31), (1900, 1, 1))]


def find_codes(cells: Cells, reading: Reading) -> Mask:
    """Mark the values that are codes. A code is of a known form and far from the other times."""
    times, numbers = reading.times, cells.numbers
    are_short_years = reading.dates == "year-first" and not reading.calendar
    if reading.names or are_short_years or cells.options.dates == "numbers":
        return np.zeros(len(times), np.bool_)
    is_low, is_nines = np.isin(numbers, _LOW_CODES), np.isin(numbers, _NINES)
    years = times / _YEAR + 1970 if reading.calendar else times
    is_extreme = reading.calendar & ((years > 9000) | (years < 2))
    ordinary = ~np.isnan(times) & ~is_low & ~is_nines & ~is_extreme
    starts = times[cells.is_start & (ordinary | (numbers == 0))]
    if not ordinary.any() or not len(starts):
        return is_extreme
    least, most = times[ordinary].min(), times[ordinary].max()
    # Years stand close together, far from 0. Seconds that count from 0 do not.
    is_bunched = least > 2 * (most - least) and (least < most or most < _LAST_LIKELY_YEAR)
    is_far_below = reading.calendar or (least >= 1000 and is_bunched)
    codes = is_extreme | (is_low & (is_far_below or (numbers <= -9) & (least >= 0)))
    is_far_above = reading.calendar or times > 3 * abs(most)
    codes |= is_nines & is_far_above & (is_far_below | ~cells.is_start)
    before = times < starts.min()
    codes |= ~cells.is_start & before & (is_low | np.isin(times, [0, *_ORIGINS]))
    if reading.calendar or least >= 1000:
        latest = years[cells.is_start & ordinary].max(initial=0)
        codes |= ~cells.is_start & _is_round_and_far(times, years, latest)
    return codes


def _is_round_and_far(times: Floats, years: Floats, latest: float) -> Mask:
    """An end at the turn of a century to come, as 2099-12-31, long after every start."""
    turns = np.abs((years + 50) % 100 - 50) < 1.01
    is_far = (years > 2098) & (latest < 2070)
    return (is_far & (turns | (years > 2200))) | (times == _LAST_32_BIT_SECOND)
