"""The networks on offer: the samples, the drawn one, and those in this browser's library."""

import hashlib
import secrets
from collections.abc import Callable, Collection
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pncore.errors import PncoreError
from pncore.graph import SignedGraph
from pncore.io.assembly.signing import at_sensible_cutoffs
from pncore.io.report import Imported, Report
from pncore.io.samples import samples
from pncore.io.workspace.combining import combined, numbered
from pncore.io.workspace.library import Entry
from pncore.metadata.annotated import attributes_of, history_of, scores_of
from pncore.metadata.saved import SavedWork, fits_nodes
from pncore.ui.state import cache as shared
from pncore.ui.state import drawn, link
from pncore.ui.state.browser import COOKIE as COOKIE
from pncore.ui.state.browser import keep_for_reload as keep_for_reload
from pncore.ui.state.browser import this_browser
from pncore.ui.state.keys import GRAPH, NETWORK
from pncore.ui.state.network import Network, own_network, sample

MOST_OPEN = 12
LONGEST_TITLE = 100


_offered: dict[str, Imported] = {}


def offer(imported: Imported) -> None:
    """For `pncore app FILE`: the network that a bare URL opens, and that joins its library."""
    imported = at_sensible_cutoffs(imported)
    attributes = [(name, cells.tolist()) for name, cells in imported.attributes.columns.items()]
    made_of = (imported.checksum, imported.options, attributes, imported.saved.views)
    digest = hashlib.sha256(f"{imported.graph.fingerprint}{made_of!a}".encode()).hexdigest()
    _offered.clear()
    _offered[f"own-{digest[:8]}"] = imported


def browser_token() -> str:
    return this_browser().token


def own() -> dict[str, Entry]:
    """This browser's networks by id, open or closed, oldest first."""
    entries = list(this_browser().library.entries.items())
    named = ((network_id, entry) for network_id, entry in entries if entry.record.title)
    return dict(sorted(named, key=lambda item: item[1].record.added))


def opened() -> dict[str, Entry]:
    return {network_id: entry for network_id, entry in own().items() if entry.record.is_open}


def entry(network_id: str) -> Entry:
    """Where a network's views and cores are kept. A sample has such a place too."""
    return this_browser().library.entry(network_id)


def title_of(network_id: str) -> str:
    if network_id == drawn.ID:
        return drawn.title()
    return (
        samples()[network_id].title if network_id in samples() else entry(network_id).record.title
    )


def titles() -> dict[str, str]:
    return {network_id: title_of(network_id) for network_id in (*opened(), *samples(), drawn.ID)}


def current() -> Network:
    first_sample = next(iter(samples()))
    wanted = NETWORK.get() or (drawn.ID if GRAPH.get() else next(iter(_offered), first_sample))
    try:
        if wanted == drawn.ID:
            network = drawn.current().network
        else:
            GRAPH.clear()
            network = sample(wanted) if wanted in samples() else _open(wanted)
    except PncoreError as error:
        link.complain(f"{error} Showing {samples()[first_sample].title} instead.")
        choose(first_sample)
        network = sample(first_sample)
    NETWORK.set(network.id)
    return network


def _open(network_id: str) -> Network:
    browser = this_browser()
    with browser.lock:
        if network_id not in own():
            browser.library.refresh()
        if network_id not in own() and network_id in _offered:
            imported = _offered[network_id]
            _store(network_id, imported.report.name or "Network", "", imported, ())
        if network_id not in own():
            lasts = "" if browser.library.folder else ", for an hour after its last use"
            raise PncoreError(
                "The link points to a network that is not open here: an upload stays with its "
                f"browser{lasts}."
            )
        kept = entry(network_id)
        if network_id not in browser.loaded:
            try:
                browser.loaded[network_id] = own_network(network_id, kept.record, kept.load())
            except PncoreError as error:
                raise PncoreError(f"Cannot open {kept.record.title}. {error}") from None
        if not kept.record.is_open:
            _make_room(())
            kept.update(is_open=True)
        if browser.loaded[network_id].title != kept.record.title:
            browser.loaded[network_id] = replace(
                browser.loaded[network_id], title=kept.record.title
            )
        return browser.loaded[network_id]


def choose(network_id: str) -> None:
    NETWORK.set(network_id)
    link.leave_network()


def add(
    title: str,
    graph: SignedGraph,
    *,
    about: str = "",
    origin: Imported | None = None,
    replaces: str = "",
) -> Network:
    """Open a graph, or its `origin`, and make it the current network from the next run on.

    Call it in a callback, or follow it with `st.rerun()`. It takes the place, and the views, of
    `replaces`, and of an earlier copy under the same title that holds nothing more.
    """
    imported = origin or Imported(
        graph.topology,
        Report(),
        attributes=attributes_of(graph),
        history=history_of(graph),
        scores=scores_of(graph),
    )
    with this_browser().lock:
        title = _tidy(imported.saved.title if imported.saved.title and not replaces else title)
        replaced = [i for i in own() if i == replaces or _is_contained(i, title, imported)]
        network = _store(f"own-{secrets.token_hex(4)}", title, about, imported, replaced)
    choose(network.id)
    return network


def keep_drawing(*, replaces: str) -> str:
    """Put a copy of the drawn network in the library, and return its id. The drawing stays current.

    It takes the place of `replaces`, unless the drawing has been given another title since.
    """
    imported = with_saved_work(drawn.ID)()
    title = _tidy(imported.saved.title)
    with this_browser().lock:
        is_update = replaces in own() and title_of(replaces) == _unused(title, but=[replaces])
        replaced = [replaces] if is_update else []
        return _store(f"own-{secrets.token_hex(4)}", title, "", imported, replaced).id


def _is_contained(network_id: str, title: str, new: Imported) -> bool:
    record = entry(network_id).record
    if (record.title, record.fingerprint) != (title, new.graph.fingerprint):
        return False
    try:
        old = with_saved_work(network_id)()
    except PncoreError:
        return False
    columns = new.attributes.columns
    rows = (old.history, old.scores if old.scores and old.scores.is_graded else None)
    return (rows == (None, None) or old.checksum == new.checksum) and all(
        name in columns and np.array_equal(cells, columns[name])
        for name, cells in old.attributes.columns.items()
    )


def _store(
    network_id: str, title: str, about: str, imported: Imported, replaced: Collection[str]
) -> Network:
    """The new network is written before the old ones go, so that a failure loses nothing."""
    browser = this_browser()
    _make_room(replaced)
    saved = combined(imported, [entry(i) for i in replaced], browser.library.last_position())
    saved = replace(saved, title=_unused(title, but=replaced), about=saved.about or about)
    kept = browser.library.add(network_id, replace(imported, saved=saved))
    network = browser.loaded[network_id] = own_network(network_id, kept.record, imported)
    for old_id in replaced:
        if kept.is_on_disk or not entry(old_id).is_on_disk:
            _delete(old_id, forget=entry(old_id).record.fingerprint != imported.graph.fingerprint)
    return network


def _make_room(leaving: Collection[str]) -> None:
    """Closing a network that is on disk loses nothing, so the oldest gives way."""
    staying = {i: kept for i, kept in opened().items() if i not in leaving}
    if len(staying) >= MOST_OPEN:
        oldest = next((i for i, kept in staying.items() if kept.is_on_disk), None)
        if oldest is None:
            raise PncoreError(
                f"{MOST_OPEN} networks are open. First delete one, under Library on the Data page."
            )
        _unload(oldest)
        entry(oldest).update(is_open=False)


def close(network_id: str) -> None:
    """A network that is in the library stays there. Any other is gone."""
    if network_id in own() and entry(network_id).has_file:
        _unload(network_id)
        entry(network_id).update(is_open=False)
        _leave(network_id)
    else:
        delete(network_id)


def delete(network_id: str) -> None:
    _delete(network_id)
    _leave(network_id)


def _delete(network_id: str, *, forget: bool = True) -> None:
    _unload(network_id, forget=forget)
    this_browser().library.delete(network_id)


def _unload(network_id: str, *, forget: bool = True) -> None:
    if (network := this_browser().loaded.pop(network_id, None)) and forget:
        shared.forget(network.graph)


def _leave(network_id: str) -> None:
    if NETWORK.get() == network_id:
        choose(next(iter(titles())))


def rename(network_id: str, title: str) -> None:
    if title.strip() and network_id in own():
        entry(network_id).update(title=_unused(title, but=[network_id]))


def _tidy(title: str) -> str:
    return " ".join(title.split())[:LONGEST_TITLE] or "Network"


def _unused(title: str, but: Collection[str]) -> str:
    return numbered(_tidy(title), [title_of(i) for i in (*own(), *samples()) if i not in but])


def with_saved_work(network_id: str) -> Callable[[], Imported]:
    """Gives the whole network with its views, cores and layouts, when called from any thread."""
    if network_id == drawn.ID:
        _, sketch, made = drawn.current()
        work = SavedWork(sketch.title, drawn.ABOUT, arrays={"layout": sketch.layout})
        return lambda: replace(made.origin, saved=work)
    kept, loaded = entry(network_id), this_browser().loaded.get(network_id)
    network = sample(network_id) if network_id in samples() else loaded
    title, about = title_of(network_id), network.about if network else kept.record.about

    def gather() -> Imported:
        saved = replace(kept.saved_work(), title=title, about=about)
        return replace(network.origin if network else kept.load(), saved=saved)

    return gather


def _entry_of(graph: SignedGraph) -> Entry | None:
    """That of the current network, if it is the user's own and `graph` is the whole of it."""
    kept = own().get(NETWORK.get() or "")
    return kept if kept and kept.record.fingerprint == graph.fingerprint else None


def saved_array(graph: SignedGraph, name: str) -> NDArray[Any] | None:
    """A layout or groups. They may come from someone's file: keep them out of the shared cache."""
    if name == "layout" and NETWORK.get() == drawn.ID:
        sketch = drawn.current().sketch
        return sketch.layout if sketch.graph.fingerprint == graph.fingerprint else None
    kept = _entry_of(graph)
    return kept.array(name) if kept else None


def save_array(graph: SignedGraph, name: str, array: NDArray[Any]) -> None:
    kept = _entry_of(graph)
    if kept and kept.arrays.get(name) is not array and fits_nodes(name, array, graph.node_count):
        kept.save_array(name, array)
