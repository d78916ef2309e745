"""A correlation matrix in the browser: its cut-offs, and the score behind a line."""

import re

import numpy as np
import pandas as pd
from playwright.sync_api import expect


def test_a_dense_matrix_opens_thinned_and_a_thumb_moves_no_node(app, tmp_path):
    rng = np.random.default_rng(0)
    values = rng.normal(size=(60, 9)) + rng.normal(size=(60, 1)) * np.resize([1, -1], 9)
    matrix = pd.DataFrame(values, columns=list("ABCDEFGHI")).corr().round(3)
    matrix.to_csv(path := tmp_path / "correlations.csv")
    app.open(algorithm="dfba")
    app.upload(path)
    expect(app.main).to_contain_text("only the strong ones became edges")

    app.slider("friends").press("ArrowLeft")
    expect(app.page).to_have_url(re.compile("friend_at="))
    app.settle()
    place = app.place_of("A")
    app.slider("friends").press("PageDown")
    app.settle()
    friends = int(np.triu(matrix >= float(app.parameters["friend_at"][0]), 1).sum())
    expect(app.slider("friends")).to_have_attribute("aria-valuetext", re.compile(f"^{friends} fr"))
    assert app.place_of("A") == place

    # Any line may lie on top here, but its tooltip must give its own pair's score.
    first, second = matrix.stack().idxmin()
    app.page.mouse.move(*np.mean([app.place_of(first), app.place_of(second)], axis=0))
    tooltip = app.viewer.locator(".tooltip")
    expect(tooltip).to_contain_text("score")
    u, v, score = re.match(r"(\w) and (\w): \w+\s+score (\S+)", tooltip.inner_text()).groups()
    assert float(score.replace("−", "-")) == matrix.loc[u, v]

    app.click_node(first)
    expect(app.main).to_contain_text(f"{second}: score −{-matrix.loc[first, second]:g}")
