"""The Python and the command that give a page's answer again, and the files that they read."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import streamlit as st

from pncore.interop.recipes import Call, Source, command_text, python_text
from pncore.io import Imported, ReadOptions, Report, workspace
from pncore.io.samples import samples
from pncore.io.sources.waves import Waves
from pncore.metadata.annotated import attributes_of, history_of, scores_of
from pncore.ui import hosts
from pncore.ui.sidebar import Settings
from pncore.ui.state.keys import CODE_IS_OPEN
from pncore.ui.text import escape

Files = dict[str, Callable[[], bytes]]


def show_code(settings: Settings, call: Callable[[], Call], *, whole: bool = False) -> None:
    """A button that opens on the code. With `whole`, it leaves the filter and the period aside."""
    opened = st.popover("Code", icon=":material/code:", key=CODE_IS_OPEN.name, on_change="rerun")
    if not opened.open:
        return
    source, files = source_of(settings, whole=whole, here=hosts.is_local(st.context.headers))
    asked = call()
    with opened:
        st.caption("The same in Python, and on the command line:")
        st.code(python_text(source, asked), "python", wrap_lines=True)
        st.code(command_text(source, asked), "bash", wrap_lines=True)
        if files:
            st.caption("Run either in the folder that holds:")
        for name, content in files.items():
            st.download_button(
                escape(name), content, name, on_click="ignore", icon=":material/download:"
            )


def source_of(
    settings: Settings, *, whole: bool = False, here: bool = False
) -> tuple[Source, Files]:
    """How to read the network on view, and the files for it.

    Code that will run `here`, on the server's machine, reads a sample where it lies.
    """
    network, scope = settings.whole, settings.scope
    origin, period = network.origin, None if whole else scope.period
    are_waves = any(isinstance(file, Waves) for file in origin.files)
    if period is not None or are_waves or not (network.is_sample or origin.files):
        return _as_workspace(settings, whole)
    where = (*origin.options.where, *(() if whole else scope.where))
    options = replace(scope.options, where=where)
    if network.is_sample:
        sample = samples()[network.id]
        paths = [path for path in (sample.path, sample.nodes_path) if path]
        edges, *nodes = (str(path) if here else path.name for path in paths)
        source = Source(edges, options, None, next(iter(nodes), None), origin.checksum)
        return source, {} if here else {path.name: path.read_bytes for path in paths}
    given = {"edges": origin.files[0], "negative": next(iter(origin.files[1:]), None)}
    names: dict[str, str] = {}
    files: Files = {}
    for part, file in (given | {"nodes": origin.nodes_file}).items():
        if file is not None:
            name = file.name or f"{part}.txt"
            names[part] = f"{part}-{name}" if name in files else name
            files[names[part]] = partial(bytes, file.content)
    found = (names["edges"], options, names.get("negative"), names.get("nodes"), origin.checksum)
    return Source(*found), files


def _as_workspace(settings: Settings, whole: bool) -> tuple[Source, Files]:
    """A period, or a network that was edited, generated or joined, is in no one file yet."""
    graph = (settings.whole if whole else settings.network).graph
    title = " ".join(filter(None, [settings.whole.title, None if whole else settings.scope.period]))
    name = file_stem(title) + workspace.SUFFIX
    imported = Imported(
        graph.topology,
        Report(name),
        attributes=attributes_of(graph),
        history=history_of(graph),
        scores=scores_of(graph),
    )
    return Source(name, ReadOptions()), {name: partial(workspace.workspace_bytes, imported)}


def file_stem(title: str) -> str:
    """
    >>> file_stem("Bitcoin OTC / 2011-05"), file_stem("?")
    ('bitcoin-otc-2011-05', 'network')
    """
    return re.sub(r"\W+", "-", title.lower()).strip("-") or "network"
