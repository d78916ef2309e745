"""Open the files that were dropped on the sidebar."""

from collections.abc import Sequence

from pncore.common import words
from pncore.errors import PncoreError
from pncore.io import Imported
from pncore.io.assembly.signing import at_sensible_cutoffs
from pncore.io.formats.registry import FORMATS
from pncore.io.log import quoted
from pncore.io.sources.files import File
from pncore.ui.library import draft as drafts
from pncore.ui.library.draft import Draft
from pncore.ui.library.dropped import FileGroup, group_files
from pncore.ui.state import jobs, networks
from pncore.ui.state.network import Network

_SLOT = "upload"


def open_files(files: Sequence[File]) -> list[str] | None:
    """The warnings; or None if an import waits on the Data page for the user's choices.

    A node table goes with the network that it came with, or alone, with the current one.
    """
    current = networks.current()

    def work() -> list[tuple[Draft, Imported | None]]:
        return [_read(one, current) for one in group_files(files, current.graph)]

    outcomes = jobs.run(_SLOT, tuple(files), work, f"Reading {files[0].name}")
    jobs.drop(_SLOT)
    warnings, waiting = list[str](), []
    for draft, imported in outcomes:
        try:
            if imported is not None:
                draft.open(imported)
                warnings += imported.report.warnings
                continue
        except PncoreError:  # too many are open, which the Data page will say
            pass
        waiting.append(draft)
    if not waiting:
        return warnings
    drafts.begin(waiting[0])
    if others := [draft.title for draft in waiting[1:]]:
        waiting[0].also_unread = tuple(others)
    return None


def understood(imported: Imported) -> str:
    """Say in one line how a file was read, and what network it gave."""
    report, graph = imported.report, imported.graph
    how = report.notes[0] if report.notes else ""
    if report.preview.fixed_ends and report.format in FORMATS:  # its columns have no names
        how = f"{FORMATS[report.format].title}."
    name = imported.attributes.display_name
    nodes = words.count(graph.node_count, "node") + (f" named by {quoted(name)}" if name else "")
    edges = f"{graph.positive.edge_count:,} positive and {graph.negative.edge_count:,} negative"
    return f"{how} It has {nodes}, {edges} edges.".strip()


def _read(files: FileGroup, current: Network) -> tuple[Draft, Imported | None]:
    if files.files:
        draft = Draft(files.files[0].name, files.files, files.nodes_file)
    else:
        draft = Draft.of(current)
        draft.set_nodes_file(files.nodes_file)
        if current.origin.nodes_file is not None:  # the user should see what is being replaced
            return draft, None
    try:
        return draft, at_sensible_cutoffs(files.imported) if files.imported else draft.load()
    except PncoreError:
        return draft, None
