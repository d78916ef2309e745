import pytest

from pncore.errors import PncoreError
from pncore.io.catalogue import DATASETS, open_dataset
from pncore.ui.pages.learn.origins import FOES_AT, network_at
from tests.support.pages import paste, press
from tests.support.profiles import returns, spelled, votes


def pasted(visit, text):
    return paste(visit("pages/Data.py", data="import"), text)


def chosen(app):
    return {box.label: box.value for box in app.main.selectbox}


def test_each_reading_of_measurements_is_previewed_and_can_be_chosen(visit):
    app = pasted(visit, returns().to_csv(index=False))
    said = " ".join(text.value for text in app.main.markdown)
    assert "30 nodes" in said
    assert "12 nodes" in said
    assert sum("Most alike" in caption.value for caption in app.caption) == 4
    press(app, "Spearman, by ranks", 1)
    assert (chosen(app)["Similarity"], chosen(app)["Nodes are in"]) == ("spearman", "columns")
    press(app, "Open this network")


def test_vote_codes_can_be_typed_and_a_slip_is_explained(visit):
    app = pasted(visit, spelled(votes(), yes=1, no=6, abstain=7, absent=9).to_csv())
    assert "codes for votes" in app.warning[0].value
    app.main.text_input[0].set_value("yes").run()
    assert "one meaning" in app.error[0].value
    app.main.text_input[0].set_value("yes=1 no=6").run()
    assert not app.error
    assert chosen(app)["Similarity"] == "agreement"


def test_the_lesson_on_signs_states_the_sizes_of_its_cores(visit):
    app = visit("pages/Learn.py", chapter="origins")
    app.main.select_slider[0].set_value(FOES_AT[-1]).run()
    most, least = (network_at(cutoff)[1].sum() for cutoff in (FOES_AT[0], FOES_AT[-1]))
    assert most > least > 0
    assert f"{most} members at 20% and {least} at 70%" in app.success[0].value


def test_the_united_nations_are_never_downloaded(monkeypatch, tmp_path):
    monkeypatch.setenv("PNCORE_DATA_DIR", str(tmp_path))
    monkeypatch.setattr("pncore.io.catalogue._fetch", lambda *_: pytest.fail("it was fetched"))
    with pytest.raises(PncoreError, match=r"published at github\.com/dgrtwo/unvotes"):
        open_dataset(DATASETS["un"], may_download=True)


def test_the_united_nations_open_from_the_data_folder(data_dir):
    imported = open_dataset(DATASETS["un"])
    assert DATASETS["un"].about.startswith(f"{imported.graph.node_count} ")
    assert ("France" in imported.graph, imported.report.warnings) == (True, ())


def test_a_period_of_votes_can_be_explored(visit):
    app = visit(network="parliament", every="year", window="1", period="2024", algorithm="dfba")
    (box,) = (box for box in app.sidebar.selectbox if box.label == "Period")
    assert (box.value, len(box.options)) == ("2024", 6)
