import pytest

from tests.support.pages import press

PAGE = "pages/Timeline.py"


@pytest.fixture
def powers(visit):
    def open_page(**link):
        app = visit(PAGE, network="powers", **link)
        while any("Following the core" in text.value for text in app.markdown):
            app.run()
        assert not app.exception
        return app

    return open_page


def words_of(app):
    texts = [element.value for element in (*app.markdown, *app.error, *app.warning, *app.caption)]
    return " ".join([*texts, *(element.proto.body for element in app.get("html"))]).replace(
        "\\", ""
    )


def test_a_network_without_times_is_told_what_it_needs(visit):
    app = visit(PAGE, network="example")
    assert "a time for each edge" in words_of(app)
    press(app, "Open the great powers, 1872–1907")
    assert "Intervals by year" in words_of(app)


def test_it_opens_on_the_story_and_says_what_was_chosen(powers):
    text = words_of(powers())
    assert "forms in 1873 with 3 members, collapses in 1878, peaks at 4 in 1882" in text
    assert "Chosen from the data" in text
    assert "1873: 3 members" in text


def test_the_link_chooses_the_period_a_comparison_or_a_node(powers):
    assert "<b>Russia</b> gained a foe in the core" in words_of(powers(at="1887"))
    assert "1896: 3 members" in words_of(powers(at="1887", period="1896"))
    compared = words_of(powers(timeline="two", since="1873", at="1890"))
    assert "From 1873 to 1890" in compared and "<b>Britain</b> gained two friends" in compared
    history = words_of(powers(node="Russia", timeline="strips"))
    assert "11 of 36 periods, in 2 stays" in history and "1881 joined:" in history


def test_the_table_has_a_row_for_each_period(powers):
    table = powers(timeline="table", every="5").dataframe[0].value
    assert table["period"].tolist() == [str(year) for year in range(1870, 1910, 5)]


def test_an_empty_timeline_says_what_to_try(powers):
    assert "Lower p" in words_of(powers(p="4", timeline="strips"))


def test_a_bad_link_is_reported_and_can_be_mended(powers):
    assert "no period '1066'" in words_of(powers(at="1066"))
    app = powers(every="0.001")
    assert "35,001 frames" in words_of(app)
    press(app, "Choose the period from the data")
    assert "Intervals by year" in words_of(app)


def test_exact_waits_for_a_press(powers):
    app = powers(algorithm="exact", seed="77")
    assert "Exact may take up to" in words_of(app)
    press(app, "Start")
    assert "Exact may take up to" not in words_of(app)
