"""Times in many spellings: what each means, which guess is shown, and when a doubt is raised."""

import numpy as np
import pytest

import pncore
from pncore.analysis.timeline.frames import frames_of
from pncore.common.messages import Message
from pncore.io import ChoiceNeeded, ReadOptions, load
from pncore.io.assembly.times import PERIODS_MERGED
from pncore.io.workspace import workspace_bytes
from tests.support.networks import edges_of, opened


def table(cells, title="time"):
    """A path with one edge for each cell. A semicolon parts the cells of several columns."""
    rows = (f"n{i};n{i + 1};{(1, -1)[i % 2]};{cell}\n" for i, cell in enumerate(cells.split("|")))
    return f"source;target;sign;{title}\n" + "".join(rows)


def moments(times):
    stamps = np.floor(times[np.isfinite(times)]).astype("datetime64[s]").astype(str)
    shown = iter(stamp.removesuffix("T00:00:00").removesuffix(":00") for stamp in stamps)
    return " ".join(next(shown) if np.isfinite(time) else str(time) for time in times)


def warned(imported):
    about_signs = ("The network has no negative", PERIODS_MERGED)
    return [one for one in imported.report.warnings if not one.startswith(about_signs)]


def periods(imported, every=None):
    return list(frames_of(imported.annotated, every).names)


DATES = [
    ("Feb-22|Nov-21|Apr-21|Dec-21", "2022-02-01 2021-11-01 2021-04-01 2021-12-01"),
    ("Jan '21|Dec '20", "2021-01-01 2020-12-01"),
    ("2020-03-05 12:00 utc-5|2020-03-05 12:00:00:456", "2020-03-05T17:00 2020-03-05T12:00"),
    ("Dec-99|Jan-00", "1999-12-01 2000-01-01"),
    ("March 2021|janvier 2022|Okt. 2021", "2021-03-01 2022-01-01 2021-10-01"),
    ("11/2021|1/2022", "2021-11-01 2022-01-01"),
    ("11/21|12/21|01/22|02/22", "2021-11-01 2021-12-01 2022-01-01 2022-02-01"),
    ("11.2021|01.2022", "2021-11-01 2022-01-01"),
    ("2021M11|2022m1", "2021-11-01 2022-01-01"),
    ("202211|202301", "2022-11-01 2023-01-01"),
    ("2010-11|2010-12|2011-01", "2010-11-01 2010-12-01 2011-01-01"),
    ("2020-W53|2021-W01", "2020-12-28 2021-01-04"),
    ("3/14/58|6/22/85|7/23/79", "1958-03-14 1985-06-22 1979-07-23"),
    ("14-Mar-58|22-Jun-05", "1958-03-14 2005-06-22"),
    ("14MAR1958|01jan2005", "1958-03-14 2005-01-01"),
    ("99-03-14|98-12-01", "1999-03-14 1998-12-01"),
    ("3. März 2021|1er août 2020|5 de mayo de 2019", "2021-03-03 2020-08-01 2019-05-05"),
    ("2021年3月|2021年11月", "2021-03-01 2021-11-01"),
    ("2021年3月4日 10時30分", "2021-03-04T10:30"),
    ("Tuesday, May 3rd, 2011 at 4:05 p.m.", "2011-05-03T16:05"),
    ("2020-03-05 12:00 UTC-5|2020-03-05 12:00 GMT+1", "2020-03-05T17:00 2020-03-05T11:00"),
    ("2020-03-05 12:00 EST|2020-03-05 12:00 UTC+05:30", "2020-03-05T17:00 2020-03-05T06:30"),
    ("Thu Mar 05 2020 12:00:00 GMT-0500 (Eastern Standard Time)", "2020-03-05T17:00"),
    (
        "Thu Mar 05 12:00:00 +0100 2020|Thu Mar 5 12:00:00 PST 2020",
        "2020-03-05T11:00 2020-03-05T20:00",
    ),
    ("05/Mar/2020:12:00:00 -0500", "2020-03-05T17:00"),
    (
        "2020-07-05T12:00:00+02:00[Europe/Paris]|2020-07-05 12:00 Asia/Tokyo",
        "2020-07-05T10:00 2020-07-05T03:00",
    ),
    ("20200305T120000Z|20200306T0130Z", "2020-03-05T12:00 2020-03-06T01:30"),
    ("20200305120000|20200306013000", "2020-03-05T12:00 2020-03-06T01:30"),
    ("2020-03-05 3pm|2020-03-05 14h30", "2020-03-05T15:00 2020-03-05T14:30"),
    (
        "2020-01-31 23:59:59.999999999|2016-12-31 23:59:60",
        "2020-01-31T23:59:59 2016-12-31T23:59:59",
    ),
    ("1580515199999999999|1580515200000000000", "2020-01-31T23:59:59 2020-02-01"),
    ("1580515199.99999999|1580515200", "2020-01-31T23:59:59 2020-02-01"),
    ("1580515200|1580601600000|1580688000", "2020-02-01 2020-02-02 2020-02-03"),
    ("2023-01-01T00:00+01:00|2023-07-01T00:00+02:00", "2023-01-01 2023-07-01"),
    ("2020-02-30|2020-02-28|2020-02-27", "nan 2020-02-28 2020-02-27"),
]


@pytest.mark.parametrize(("cells", "expected"), DATES, ids=[cells for cells, _ in DATES])
def test_dates_are_understood_without_a_doubt(cells, expected):
    imported = opened(table(cells))
    assert (moments(imported.history.start), warned(imported)) == (expected, [])


@pytest.mark.parametrize(
    ("title", "cells", "expected"),
    [
        ("year;month;day", "2021;11;28|2021;2;3", "2021-11-28 2021-02-03"),
        ("Day;Month;Year", "28;Nov;21|3;Feb;21", "2021-11-28 2021-02-03"),
        ("yr;mo", "2021.0;11.0|2021.0;|2020.0;-9", "2021-11-01 2021-01-01 2020-01-01"),
        (
            "year;month;day;hour;minute",
            "2021;1;2;0;5|2021;1;2;13;0",
            "2021-01-02T00:05 2021-01-02T13:00",
        ),
        (
            "year;month;day;time",
            "2021;1;2;10:30|2021;1;3;9:00",
            "2021-01-02T10:30 2021-01-03T09:00",
        ),
        ("time;date", "10:30;2021-01-02|9:00;2021-01-03", "2021-01-02T10:30 2021-01-03T09:00"),
        ("year;quarter", "2021;4|2022;1", "2021-10-01 2022-01-01"),
        ("year;week", "2021;1|2021;10", "2021-01-04 2021-03-08"),
        ("date;year", "14-Mar;2021|2-Jan;2022", "2021-03-14 2022-01-02"),
        ("date (mm/dd/yyyy)", "01/02/2024|03/02/2024", "2024-01-02 2024-03-02"),
        ("date", "14032021|2012022", "2021-03-14 2022-01-02"),
        ("month", "2021.9|2021.10", "2021-09-01 2021-10-01"),
        ("MonthYear", "202211|202301", "2022-11-01 2023-01-01"),
        ("created", "1580515200000000|1580601600000000", "2020-02-01 2020-02-02"),
        ("updated_at", "1580515200000000000|1580601600000000000", "2020-02-01 2020-02-02"),
        ("seen", "Feb-22|Nov-21|Dec-21|Jan-22", "2022-02-01 2021-11-01 2021-12-01 2022-01-01"),
    ],
)
def test_titles_and_neighbouring_columns_are_evidence(title, cells, expected):
    imported = opened(table(cells, title))
    assert (moments(imported.history.start), warned(imported)) == (expected, [])
    again = opened(table(cells, title), time=imported.report.columns["time"])
    assert moments(again.history.start) == expected


NAMES = [
    "pre|post",
    "Baseline|midline|Endline",
    "pre-test|post-test|follow-up",
    "baseline|2 weeks|3 months|1 year",
    "day -3|day 0|day 10",
    "baseline|1|2|final",
    "T1|T2|T10",
    "wave 9|Wave 10|wave 11",
    "first|second|third",
    "Round I|Round IV|Round IX",
    "Phase A|Phase B|Phase C",
    "99th|100th|101st",
    "S1E2|S1E10|S2E1",
    "Set 1|Set 2|Set 10",
    "January|February|March|April",
    "Mon|Tue|Fri",
    "morning|noon|evening",
    "Q3 2021|Q4 2021|Q1 2022",
    "2021Q4|2022-Q1",
    "4Q99|1Q00",
    "H2 2021|H1 2022",
    "FY21 Q4|FY22 Q1",
    "FY99|FY00|FY01",
    "Spring 2021|Fall 2021|Spring 2022",
    "FA21|SP22|SU22",
    "SS 2021|WS 2021/22|SS 2022",
    "Fall 2021-22|Spring 2021-22|Fall 2022-23",
    "Michaelmas 2021|Hilary 2022|Trinity 2022",
    "2021 Term 2|2021 Term 3|2022 Term 1",
    "2021/22 S1|2021/22 S2|2022/23 S1",
    "2008-09|2009-10|2010-11|2011-12",
    "1999/2000|2000/2001",
    "98/99|99/00|00/01",
    "46-49|47-50",
    "1946–1949|1946–1955|1950–1953",
    "1980s|1990s|2000s",
    "1-2|1-10|2-1",
    "Oct-Dec 2020|Jan-Mar 2021|Apr-Jun 2021",
    "Jan-Feb|Mar-Apr|May-Jun",
]


@pytest.mark.parametrize("names", NAMES)
def test_named_periods_are_ordered_by_their_meaning(names):
    order = names.split("|")
    imported = opened(table("|".join(order[::-1]), "x"), time="x")
    assert periods(imported) == order
    assert warned(imported) == []
    assert any(guess.option == "period_order" for guess in imported.report.guesses)


DOUBTS = [
    # The title, the cells, the periods as they are read, and those of the advised reading.
    ("x", "calm|storm|apart", "calm|storm|apart", "apart|calm|storm"),
    ("x", "S|F", "S|F", "F|S"),
    ("month", "Nov|Dec|Jan", "Nov|Dec|Jan", "Jan|Nov|Dec"),
    ("x", "Q3|Q4|Q1", "Q3|Q4|Q1", "Q1|Q3|Q4"),
    (
        "x",
        "Fall 2021|Spring 2022|Winter 2021|Spring 2021",
        "Winter 2021|Spring 2021|Fall 2021|Spring 2022",
        "Spring 2021|Fall 2021|Winter 2021|Spring 2022",
    ),
    ("date", "Feb-22|Nov-21", "2021-11|2022-02", "Feb-22|Nov-21"),
    ("x", "2010-11|2011-12", "2010-11|2011-12", "2010-11|2011-12"),
    (
        "date",
        "7/28/14|11/11/18|9/1/39|5/18/45",
        "1914-07-28|1918-11-11|1939-09-01|1945-05-18",
        "1939-09-01|1945-05-18|2014-07-28|2018-11-11",
    ),
    (
        "date",
        "21-03-05|21-04-17|21-12-28|22-01-13",
        "2021-03-05|2021-04-17|2021-12-28|2022-01-13",
        "2005-03-21|2013-01-22|2017-04-21|2028-12-21",
    ),
    ("time", "2023-02-01T00:30+01:00", "2023-01-31 23:30", "2023-02-01 00:30"),
    (
        "time",
        "2022-12-31T23:00Z|2023-06-30T22:00Z",
        "2022-12-31 23:00|2023-06-30 22:00",
        "2023-01-01 01:00|2023-07-01 00:00",
    ),
    ("year", "98|99|0|1", "1998|1999|2000|2001", "0|1|98|99"),
    ("month", "11|12|1", "1|11|12", "11|12|1"),
    ("year", "2001|-9|2002", "2001|2002", "-9|2001|2002"),
]


@pytest.mark.parametrize(("title", "cells", "first", "advised"), DOUBTS)
def test_a_plausible_other_reading_is_a_warning_whose_advice_works(title, cells, first, advised):
    options = {"time": title}
    imported = opened(table(cells, title), **options)
    assert "|".join(periods(imported, "value")) == first
    options |= Message(warned(imported)[0]).advice[0]
    assert "|".join(periods(opened(table(cells, title), **options), "value")) == advised


@pytest.mark.parametrize(
    ("title", "cells", "expected"),
    [
        ("start_date;date_ended", "2001-01-10;2002-06-30|2003-01-10;", "2002-06-30 inf"),
        ("formed;dissolved", "2001-01-10;2002-06-30|2003-01-10;ongoing", "2002-06-30 inf"),
        ("date;expires", "2001-01-10;2002-06-30|2003-01-10;2099-12-31", "2002-06-30 inf"),
        ("startdate;enddate", "20010110;20020630|20030110;99991231", "2002-06-30 inf"),
        ("start;end", "2001-01-10;2002-06-30|2003-01-10;-9", "2002-06-30 inf"),
        ("start;end", "2001-01-10;2002-06-30|2003-01-10;1900-01-01", "2002-06-30 inf"),
        ("start;end", "1/13/01;6/30/02|1/10/03;12/31/99", "2002-06-30 inf"),
        ("start;end", "1580515200;1580601600|1580515200;0", "2020-02-02 inf"),
        (
            "styear;stmon;stday;endyear;endmon;endday",
            "1901;1;2;1902;3;4|1903;5;-9;-9;-9;-9",
            "1902-03-04 inf",
        ),
        ("start;end", "2001;2002|2003;9999", [2002, np.inf]),
        ("year;end_year", "2001;2002|2003;-9", [2002, np.inf]),
        ("onset;terminus", "0;2|1;Inf", [2, np.inf]),
        ("onset;terminus", "0;2|1;-1|1;999", [2, np.inf, np.inf]),
    ],
)
def test_ends_are_found_under_many_titles_and_may_be_open(title, cells, expected):
    imported = opened(table(cells, title))
    end = imported.history.end
    assert (moments(end) if imported.history.calendar else end.tolist()) == expected
    assert warned(imported) == []


@pytest.mark.parametrize(
    ("title", "cells", "options", "advice"),
    [
        ("date;lapse", "2001-01-10;2002-06-30|2003-01-10;2004-01-01", {}, {"until": "lapse"}),
        ("start;end", "1;3|2;5", {}, {"time": "start", "until": "end"}),
        ("start;end", "2001;2003|2002;2005", {"time": "start"}, {"until": "end"}),
        ("year;month", "2001;3|2002;1", {"time": "month"}, {"time": "year+month"}),
        ("date;born", "2001-01-10;1970-01-05|2003-01-10;1960-01-01", {}, {"time": "born"}),
    ],
)
def test_a_column_that_was_left_out_is_named_in_a_warning(title, cells, options, advice):
    imported = opened(table(cells, title), **options)
    assert [Message(warning).advice[0] for warning in warned(imported)] == [advice]
    assert opened(table(cells, title), **options | advice).history is not None


@pytest.mark.parametrize(
    ("title", "values", "is_time"),
    [
        ("created", "5 9 7", True),
        ("when", "1 2 3", True),
        ("month", "Jan Feb Mar", True),
        ("season", "2001 2004 2004", True),
        ("week", "1 2 2", False),
        ("times", "1 2 2", False),
        ("phase", "pre post post", False),
    ],
)
def test_a_weak_title_never_decides_or_leaves_a_conflict_in_silence(title, values, is_time):
    rows = "a,b,1,{}\nb,a,-1,{}\nb,c,1,{}\n".format(*values.split())
    imported = opened(f"u,v,sign,{title}\n{rows}")
    assert (("a", "b", 1) not in edges_of(imported.graph)) == is_time
    assert f"'{title}'" in warned(imported)[0]


def test_the_guess_has_an_example_and_the_span():
    report = opened(table("Feb-22|Nov-21|Apr-21|Dec-21|Mar-22", "date")).report
    assert (
        "'date' holds months with their year: 'Feb-22' is February 2022; 5 rows from April 2021 to "
        "March 2022."
    ) in [guess.sentence for guess in report.guesses]


def test_named_periods_that_have_a_year_can_be_cut_by_the_calendar():
    quarters = opened(table("Q3 2021|Q1 2022", "period"))
    assert periods(quarters, "year") == ["2021", "2022"]
    assert periods(quarters, "quarter") == ["2021-Q3", "2021-Q4", "2022-Q1"]
    assert periods(opened(table("2008-09|2010-11", "year")), "year") == ["2008", "2009", "2010"]
    assert periods(opened(table("Mar|Jan", "month")), "month") == ["Jan", "Mar"]


@pytest.mark.parametrize("names", ["pre|post", "Q4 2021|Q1 2022", "2008-09|2009-10", "b,1|a,2"])
def test_named_periods_last_through_a_workspace_and_a_timeline(names):
    order = names.split("|")
    imported = opened(table(names, "x"), time="x", period_order=order if "," in names else ())
    timeline = pncore.timeline(load(workspace_bytes(imported)).annotated, p=1, n=1)
    assert timeline.to_pandas("periods")["period"].tolist() == order
    assert timeline.period(order[1]).graph.negative.edge_count == 1


@pytest.mark.parametrize("names", ["post|pre", "Q1 2022|Q4 2021"])
def test_named_periods_last_through_a_data_frame(names):
    frame = opened(table(names, "wave")).annotated.to_pandas("history")
    assert frame["time"].tolist() == names.split("|")
    assert periods(load(frame)) == names.split("|")[::-1]


def test_an_order_of_periods_must_be_complete():
    with pytest.raises(ChoiceNeeded, match="lacks 'c'"):
        opened(table("a|b|c"), time="time", period_order="b,a")


def test_a_zone_moves_times_with_its_summer_time():
    imported = opened(table("1672527600|1688162400"), zone="Europe/Berlin")
    assert moments(imported.history.start) == "2023-01-01 2023-07-01"
    with pytest.raises(pncore.PncoreError, match="Europe/Berlin"):
        ReadOptions(zone="Atlantis")


@pytest.mark.parametrize("times", [(0, 3600, 7200), (0, 1000, 2000), (0, 5000, 5000)])
def test_a_clock_may_start_at_zero(times):
    rows = "".join(f"a,n{place},1,{time}\n" for place, time in enumerate(times))
    assert load("source,target,sign,time\n" + rows).history.start.tolist() == list(times)
