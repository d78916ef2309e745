"""An import that is not open yet. It holds bytes only, so no control can name a server's path."""

from __future__ import annotations

import secrets
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from pncore.errors import PncoreError
from pncore.io import Imported, ReadOptions, load
from pncore.io.assembly.signing import at_sensible_cutoffs
from pncore.io.attributes.messages import ATTRIBUTE_NOTES
from pncore.io.inference.roles import ALL_ROLES
from pncore.io.profiles.long_table import PROFILE_ROLES
from pncore.io.sources.files import File
from pncore.io.workspace import SUFFIX, is_workspace
from pncore.ui.state import jobs, networks
from pncore.ui.state.keys import DRAFT, SECTION
from pncore.ui.state.network import Network

_VALUES = ("positive", "negative")
_CUTOFFS = ("friend_at", "foe_at")
# A change to one of these gives another table, to which the chosen columns no longer apply.
_SHAPING = ("format", "delimiter", "header", "encoding", "member", "sheet")


@dataclass
class Draft:
    title: str
    files: tuple[File, ...]  # a second one holds the negative edges
    nodes_file: File | None = None
    options: ReadOptions = field(default_factory=ReadOptions)
    about: str = ""
    replaces: str = ""  # the open network that was read from the same bytes
    id: str = field(default_factory=lambda: secrets.token_hex(4))
    # In place of files: a network that is kept without them, and can only gain attributes.
    base: Imported | None = None
    also_unread: tuple[str, ...] = ()  # files that were dropped with it, and need choices too

    @staticmethod
    def of(network: Network) -> Draft:
        """To read an open network again. A sample gives a copy."""
        origin = network.origin
        if origin.files:
            kept = (origin.files, origin.nodes_file, origin.options)
            return Draft(network.title, *kept, network.about, network.id)
        return Draft(network.title, (), about=network.about, replaces=network.id, base=origin)

    @property
    def is_finished(self) -> bool:
        """Whether its edges are read already, so that only options about nodes apply."""
        first = self.files[0] if self.files else None
        return first is None or first.suffix == SUFFIX or is_workspace(first.content)

    def choose(self, option: str, value: Any) -> None:
        """Set one option, and drop the earlier choices that it overrules."""
        changes: dict[str, Any] = {}
        if option in _SHAPING or option == "sign":
            changes |= dict.fromkeys(_VALUES, ())
        if option == "time":
            changes |= {"period_order": (), "dates": None}
        for role in ALL_ROLES:
            taken = option in ALL_ROLES and value != "none" and getattr(self.options, role) == value
            if taken or option in _SHAPING:
                changes[role] = None
        for role in PROFILE_ROLES:
            taken = option in PROFILE_ROLES and getattr(self.options, role) == value
            if taken or option in _SHAPING or option == "profiles":
                changes[role] = None
        if option in _VALUES:
            for sign in _VALUES:
                stripped = [one.strip() for one in value]
                changes[sign] = [one for one in getattr(self.options, sign) if one not in stripped]
        if option in ("threshold", "midpoint", "similarity"):
            changes |= dict.fromkeys(_CUTOFFS)
        if option in _CUTOFFS:
            cutoffs = {name: getattr(self.options, name) for name in _CUTOFFS} | {option: value}
            if None not in cutoffs.values() and cutoffs["friend_at"] <= cutoffs["foe_at"]:
                changes |= dict.fromkeys(_CUTOFFS)
        self.options = replace(self.options, **changes | {option: value})

    def follow(self, options: Mapping[str, Any]) -> None:
        """Set the options that a message or a guess advises, on top of those in force."""
        self.options = self.options.changed(options)

    def forget_choices(self) -> None:
        self.options = ReadOptions(where=self.options.where)

    def set_negative_file(self, file: File | None) -> None:
        self.files = (self.files[0], file) if file else self.files[:1]
        self.id = secrets.token_hex(4)

    def set_nodes_file(self, file: File | None) -> None:
        self.nodes_file, self.id = file, secrets.token_hex(4)
        self.options = replace(self.options, node_id=None, node_shift=None, display_name=None)

    def load(self) -> Imported:
        if self.base is None:
            file, *negative = self.files
            negative_file = next(iter(negative), None)
            imported = load(
                file,
                self.options,
                negative_file=negative_file,
                nodes=self.nodes_file,
                try_alternatives=True,
            )
            return at_sensible_cutoffs(imported)
        base, more = self.base, load(self.base.annotated, self.options, nodes=self.nodes_file)
        notes = [note for note in base.report.notes if not note.startswith(ATTRIBUTE_NOTES)]
        redone = {guess.option for guess in more.report.guesses}
        guesses = [guess for guess in base.report.guesses if guess.option not in redone]
        return replace(
            base,
            graph=more.graph,
            attributes=more.attributes,
            history=more.history,
            scores=more.scores,
            nodes_file=more.nodes_file or base.nodes_file,
            options=replace(base.options, display_name=self.options.display_name),
            report=replace(
                base.report,
                notes=(*notes, *more.report.notes) if more.report.notes else base.report.notes,
                warnings=(*base.report.warnings, *more.report.warnings),
                guesses=(*guesses, *more.report.guesses),
            ),
        )

    def read(self) -> Imported | PncoreError:
        snapshot, key = replace(self), (self.id, self.options)
        try:
            return jobs.run("import", key, snapshot.load, f"Reading {self.title}")
        except PncoreError as error:
            return error

    def open(self, imported: Imported) -> None:
        networks.add(
            self.title, imported.graph, about=self.about, origin=imported, replaces=self.replaces
        )


def current() -> Draft | None:
    return DRAFT.get()


def begin(draft: Draft) -> None:
    DRAFT.set(draft)
    SECTION.set("import")


def discard() -> None:
    DRAFT.clear()
    jobs.drop("import")
