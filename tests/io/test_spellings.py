"""One known network, with its times and names in many spellings and layouts.

Each file must give that network, with its names and its periods in order, or else a warning or a
question that names the cause and whose advice leads there.
"""

import calendar
import csv
import io
import random
from datetime import UTC, datetime, timedelta, timezone
from typing import NamedTuple

import numpy as np
import pytest

from pncore.common.messages import Message, message_of
from pncore.io import ChoiceNeeded, ReadOptions, load
from pncore.io.assembly.times import PERIODS_MERGED
from tests.support.networks import edges_of

NAMES = ["Ivo Marsh", "Jas Thorn", "Kit Arden", "Lux Bell", "Moe Vale", "Nia Frost"]
# The ends, the sign and the period. Three pairs change their sign, so the order of time matters.
ROWS = [
    *[(0, 1, 1, 0), (1, 2, 1, 0), (3, 4, -1, 0), (0, 2, -1, 1), (4, 5, 1, 1), (2, 3, 1, 1)],
    *[(0, 1, -1, 2), (0, 5, -1, 2), (0, 2, 1, 3), (4, 3, 1, 3), (1, 5, 1, 3)],
]
LATEST = {frozenset((NAMES[u], NAMES[v])): sign for u, v, sign, _ in ROWS}
GERMAN = ["Jan", "Feb", "Mär", "Apr", "Mai", "Jun", "Jul", "Aug", "Sep", "Okt", "Nov", "Dez"]


def month(t):
    return calendar.month_abbr[t.month]


def zoned(t, hours, name):
    return f"{t.astimezone(timezone(timedelta(hours=hours))):%Y-%m-%d %H:%M} {name}"


def quarter(t):
    return (t.month + 2) // 3


# Each gives the cells of one moment, by their titles.
MOMENTS = [
    lambda t: {"date": f"{t:%Y-%m-%d}"},
    lambda t: {"date": f"{t:%d/%m/%Y}"},
    lambda t: {"date": f"{t.month}/{t.day}/{t:%y}"},
    lambda t: {"Datum": f"{t:%d.%m.%y}"},
    lambda t: {"date": f"{t:%y-%m-%d}"},
    lambda t: {"when": f"{t.day}-{month(t)}-{t:%y}"},
    lambda t: {"date": f"{calendar.month_name[t.month]} {t.day}, {t.year}"},
    lambda t: {"Datum": f"{t.day}. {GERMAN[t.month - 1]} {t.year}"},
    lambda t: {"date": f"{month(t)}-{t:%y}"},
    lambda t: {"month": f"{month(t)} {t:%y}"},
    lambda t: {"month": f"{t:%m/%y}"},
    lambda t: {"seen": f"{month(t)} {t.year}"},
    lambda t: {"MonthYear": f"{t:%Y%m}"},
    lambda t: {"day": f"{t:%Y%m%d}"},
    lambda t: {"week": f"{t:%G-W%V}"},
    lambda t: {"year": t.year, "month": t.month, "day": t.day},
    lambda t: {"Month": month(t), "Year": t.year},
    lambda t: {"event_yr": f"{t:%y}", "event_mo": t.month},
    lambda t: {"year": t.year, "quarter": f"Q{quarter(t)}"},
    lambda t: {"period": f"Q{quarter(t)} {t.year}"},
    lambda t: {"quarter": f"{quarter(t)}Q{t:%y}"},
    lambda t: {"created": int(t.timestamp()) * 10**6},
    lambda t: {"timestamp": int(t.timestamp()) * 1000},
    lambda t: {"date": (t - datetime(1899, 12, 30, tzinfo=UTC)).days},
    lambda t: {"time": zoned(t, -5, "UTC-5")},
    lambda t: {"time": zoned(t, 9, "GMT+9")},
    lambda t: {"time": f"{t:%Y-%m-%d}T23:59:59.99999999"},
    lambda t: {"time": f"{t:%Y-%m}-01T00:00:00+02:00"},
    lambda t: {"start": f"{t:%Y-%m-%d}", "end": "9999-12-31"},
    lambda t: {"formed": f"{t:%Y-%m-%d}", "date_ended": -9},
]
PERIODS = [
    ("wave", ["pre", "mid", "post", "follow-up"]),
    ("wave", ["T8", "T9", "T10", "T11"]),
    ("timepoint", ["baseline", "2 weeks", "6 months", "1 year"]),
    ("month", ["February", "March", "April", "May"]),
    ("month", ["Nov", "Dec", "Jan", "Feb"]),
    ("term", ["Fall 2019", "Spring 2020", "Fall 2020", "Spring 2021"]),
    ("year", ["2008-09", "2009-10", "2010-11", "2011-12"]),
    ("season", ["1998/99", "1999/00", "2000/01", "2001/02"]),
    ("period", ["46-49", "47-50", "48-51", "49-52"]),
    ("phase", ["first", "second", "third", "fourth"]),
]


class Layout(NamedTuple):
    """How the edges call node i, and the cells of its row in the node table."""

    label: object
    row: object
    may_shuffle: bool = True


LAYOUTS = [
    Layout(lambda i: NAMES[i], None),
    Layout(lambda i: i + 1, lambda i: {"id": i + 1, "name": NAMES[i]}),
    Layout(lambda i: i, lambda i: {"id": i + 1, "name": NAMES[i]}),
    Layout(lambda i: i + 1, lambda i: {"": i, "name": NAMES[i]}),
    Layout(lambda i: i + 1, lambda i: {"": i + 1, "x": NAMES[i]}),
    Layout(lambda i: i + 1, lambda i: {"rank": (i + 2) % 6 + 1, "name": NAMES[i], "id": i + 1}),
    Layout(lambda i: f"P{i}", lambda i: {"id": f"P{i}", "name": f"c{i}", "label": NAMES[i]}),
    Layout(lambda i: i + 1, lambda i: {"id": f"{i + 1}.0", "student": NAMES[i]}),
    Layout(lambda i: i + 1, lambda i: {"name": NAMES[i]}, False),
    Layout(lambda i: f"V{i + 1}", lambda i: {"name": NAMES[i], "age": 20 + i}, False),
    Layout(lambda i: i + 1, lambda i: {"name": NAMES[i], "rank": (i + 2) % 6 + 1}, False),
    Layout(lambda i: i + 1, lambda i: {"name": NAMES[i], "locker": (i + 2) % 6 + 1}, False),
]


def written(records, delimiter):
    text = io.StringIO()
    writer = csv.DictWriter(text, records[0], delimiter=delimiter, lineterminator="\n")
    writer.writeheader()
    writer.writerows(records)
    return text.getvalue()


def spelt(seed):
    """The edges, the node table, and the period of each row."""
    chance = random.Random(seed)
    spelling = seed % (len(MOMENTS) + len(PERIODS))
    if spelling < len(MOMENTS):
        moment = datetime(chance.choice([1977, 1999, 2009, 2021]), 1, 1, 12, tzinfo=UTC)
        steps = np.cumsum([chance.randint(95, 200) for _ in range(4)]).tolist()
        times = [MOMENTS[spelling](moment + timedelta(days=days)) for days in steps]
    else:
        title, names = PERIODS[spelling - len(MOMENTS)]
        times = [{title: name} for name in names]
    layout, delimiter = chance.choice(LAYOUTS), chance.choice(",;\t")
    rows = chance.sample(ROWS, len(ROWS)) if chance.random() < 0.8 else ROWS
    edges = [
        {"source": layout.label(u), "target": layout.label(v), "sign": sign, **times[period]}
        for u, v, sign, period in rows
    ]
    nodes = None
    if layout.row:
        order = chance.sample(range(6), 6) if layout.may_shuffle else range(6)
        records = [layout.row(i) for i in order]
        total = [{next(iter(records[0])): "Total"}] if chance.random() < 0.3 else []
        nodes = written(records + total, delimiter)
    return written(edges, delimiter), nodes, [period for *_, period in rows]


def is_the_network(imported, periods):
    names = dict(zip(imported.graph.labels, imported.annotated.names, strict=True))
    edges = [(frozenset((names[u], names[v])), sign) for u, v, sign in edges_of(imported.graph)]
    if sorted(names.values()) != NAMES or set(edges) != set(LATEST.items()):
        return False
    return np.unique(imported.history.start, return_inverse=True)[1].tolist() == periods


def leads_there(edges, nodes, periods, options, steps):
    """Whether the file gives the network, at once or by following what its messages advise."""
    try:
        imported = load(edges, ReadOptions(**options), nodes=nodes)
    except ChoiceNeeded as question:
        messages, others = [message_of(question)], [{question.option: c} for c in question.choices]
    else:
        if is_the_network(imported, periods):
            return True
        messages, others = [w for w in imported.report.warnings if w != PERIODS_MERGED], []
        if imported.history and imported.history.doubt:  # a timeline's warning
            messages, others = [*messages, imported.history.doubt], [{"dates": "month-first"}]
    advised = [advice for message in messages for advice in Message(message).advice] + others
    return steps > 0 and any(
        leads_there(edges, nodes, periods, options | advice, steps - 1) for advice in advised
    )


@pytest.mark.slow
@pytest.mark.parametrize("block", range(3))
def test_each_spelling_gives_the_network_or_advice_that_leads_to_it(block):
    seeds = range(block * 40, block * 40 + 40)
    at_once = [seed for seed in seeds if leads_there(*spelt(seed), {}, 0)]
    assert [s for s in seeds if s not in at_once and not leads_there(*spelt(s), {}, 2)] == []
    assert len(at_once) >= 0.7 * len(seeds)
