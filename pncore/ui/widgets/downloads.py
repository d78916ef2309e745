"""The files that a core or a community can be saved as. Each is made only when it is asked for."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from pncore.community import Community
from pncore.interop import report
from pncore.interop.answer_files import ANSWER_FORMATS, answer_file, result_of
from pncore.interop.recipes import call_for
from pncore.io import workspace
from pncore.result import Result
from pncore.ui.sidebar import Settings
from pncore.ui.state import networks, signing
from pncore.ui.widgets.reproduce import file_stem, show_code, source_of
from pncore.viz.scenes.scene import Scene


def show_downloads(answer: Result | Community, scene: Scene, settings: Settings) -> None:
    (result, kind), network, scope = result_of(answer), settings.whole, settings.scope
    stem = f"{kind}-p{result.problem.p}-n{result.problem.n}"
    source, views = source_of(settings)[0], networks.entry(network.id).record.views
    part = ", ".join(filter(None, [*scope.where, scope.period]))
    gather = networks.with_saved_work(network.id)
    is_of_whole = answer is result and not part
    signs = {one.name: tuple(one.texts()) for one in signing.PARAMETERS if one.texts()}

    with st.container(gap="xsmall"):
        with st.container(horizontal=True, gap="xsmall", wrap=False):
            download(
                "Report",
                stem + report.SUFFIX,
                partial(report.report, answer, scene, network.title, source, views, part),
                primary=True,
            )
            show_code(settings, partial(call_for, answer))
        for name, (title, suffix) in ANSWER_FORMATS.items():
            make = partial(answer_file, answer, name, lambda: scene, network.title)
            download(title, stem + suffix, make)
        download(
            f"Workspace ({workspace.SUFFIX})",
            file_stem(network.title) + workspace.SUFFIX,
            lambda: workspace.workspace_bytes(gather(), result if is_of_whole else None, signs),
        )


def download(
    label: str, name: str, make: Callable[[], bytes], key: str | None = None, primary: bool = False
) -> None:
    """Show a button for the file `name`, which `make` writes when it is pressed."""
    st.download_button(
        label,
        make,
        name,
        key=key,
        on_click="ignore",
        icon=":material/download:",
        width="stretch",
        type="primary" if primary else "secondary",
    )
