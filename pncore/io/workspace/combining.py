"""The saved work of a network that takes the place of others, or that comes with its own."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from pncore.io.report import Imported
from pncore.io.workspace.cores import merged
from pncore.io.workspace.library import Entry
from pncore.metadata.saved import SavedCore, SavedView, SavedWork


def combined(new: Imported, replaced: Sequence[Entry], position: float) -> SavedWork:
    """The views that `new` brings come after `position`. Layouts pass only to an equal graph."""
    views: list[SavedView] = []
    cores: tuple[SavedCore, ...] = ()
    arrays = dict(new.saved.arrays)
    for entry in replaced:
        old = entry.saved_work()
        views += old.views
        cores += old.cores
        if entry.record.fingerprint == new.graph.fingerprint:
            arrays = {**old.arrays, **arrays}
    for core in new.saved.cores:
        cores = merged(cores, core)
    for view in sorted(new.saved.views, key=lambda view: view.position):
        if not any(replace(view, position=known.position) == known for known in views):
            position += 1
            name = numbered(view.name, [known.name for known in views])
            views.append(replace(view, name=name, position=position))
    return replace(new.saved, views=tuple(views), cores=cores, arrays=arrays)


def numbered(name: str, taken: Collection[str]) -> str:
    """
    >>> numbered("a", ["b"]), numbered("a", ["a", "a (2)"])
    ('a', 'a (3)')
    """
    names = (name if i == 1 else f"{name} ({i})" for i in range(1, len(taken) + 2))
    return next(name for name in names if name not in taken)
