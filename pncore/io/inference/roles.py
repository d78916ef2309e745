"""Decide which columns of an edge table hold the two ends, the sign and the time.

The user's options come first, then what the format declares, and only the rest is guessed.
"""

from dataclasses import dataclass, replace

from pncore.common.messages import advise, mention
from pncore.io.inference.ends import guess_ends
from pncore.io.inference.sign_column import guess_sign
from pncore.io.inference.time_column import TimeColumns, choose_time
from pncore.io.inference.time_parts import JOINER, join
from pncore.io.log import Log, quoted
from pncore.io.options import NO_COLUMN, ReadOptions
from pncore.io.report import ChoiceNeeded
from pncore.io.table import Column, EdgeTable

ALL_ROLES = ("source", "target", "sign", "time", "until")


@dataclass(frozen=True)
class Roles:
    """The column that plays each role in an edge table. Only the two ends are required."""

    source: Column
    target: Column
    sign: Column | None = None
    time: Column | None = None
    until: Column | None = None
    time_advice: str = ""  # what to check, should a pair have both signs

    def names(self) -> dict[str, str]:
        """Map each role that is filled to its column's name."""
        return {role: getattr(self, role).name for role in ALL_ROLES if getattr(self, role)}


def choose_ends(table: EdgeTable, options: ReadOptions, log: Log) -> Roles:
    """Find the two ends, and the other roles as far as the options name them."""
    source, target, sign, time, until = (
        look_up(table, role, getattr(options, role)) for role in ALL_ROLES
    )
    named = [column for column in (source, target, sign, time, until) if column]
    if twice := [column for column in named if named.count(column) > 1]:
        raise ChoiceNeeded(
            f"The column {quoted(twice[0].name)} has two roles. "
            + advise("Give {source}, {target}, {sign} and {time} a column each."),
            "source",
        )
    if source and target:
        return Roles(source, target, sign, time, until)
    known = source or target
    first, second = guess_ends(
        table, [c for c in table.columns if c not in (sign, time, until)], known, log
    )
    if target is first or source is second:
        first, second = second, first
    return Roles(first, second, sign, time, until)


def choose_sign_and_time(
    table: EdgeTable, roles: Roles, options: ReadOptions, log: Log, *, may_ask: bool
) -> Roles:
    """Fill the roles that remain.

    Without `may_ask`, the edges' sign is known already, and only an evident column counts.
    """
    roles = _with_declared(table, roles, options)
    taken = (roles.source, roles.target, roles.sign, roles.time, roles.until)
    free = [column for column in table.columns if column not in taken and column.sample]
    if options.sign is None and roles.sign is None:
        roles = replace(roles, sign=guess_sign(table, free, options, log, may_ask))
    free = [column for column in free if column is not roles.sign]
    parts = [name for column in (roles.time, roles.until) if column for name in column.made_of]
    free = [column for column in free if column.name not in parts]
    time, until, advice = choose_time(
        table, free, TimeColumns(roles.time, roles.until), options, log
    )
    return replace(roles, time=time, until=until, time_advice=advice)


def _with_declared(table: EdgeTable, roles: Roles, options: ReadOptions) -> Roles:
    """The roles that the format gives, where the options leave them open."""
    free = {c.name: c for c in table.columns if c.name not in roles.names().values()}
    for role, name in table.declared.items():
        lacks_its_start = role == "until" and roles.names().get("time") != table.declared["time"]
        if getattr(options, role) is None and name in free and not lacks_its_start:
            roles = replace(roles, **{role: free[name]})  # type: ignore[arg-type]
    return roles


def look_up(table: EdgeTable, role: str, wanted: str | int | None) -> Column | None:
    """Find the column that an option names, by its name or its number."""
    if wanted is None:
        return None
    text, names = str(wanted).strip(), [column.name for column in table.columns]
    if text in map(str, range(1, len(names) + 1)):
        return table.columns[int(text) - 1]
    if text.lower() == NO_COLUMN and role in ALL_ROLES[2:]:
        return None
    for spelled in (str, str.casefold):
        if spelled(text) in (known := list(map(spelled, names))):
            return table.columns[known.index(spelled(text))]
    if role in ("time", "until") and JOINER in text.strip(JOINER):
        parts = [look_up(table, role, part) for part in text.split(JOINER)]
        if all(parts):
            return join(list(filter(None, parts)))
    raise ChoiceNeeded(
        f"There is no column {quoted(text)} for "
        + mention(role)
        + f". The columns are {quoted(names, 20)}, with the numbers 1 to {len(names)}.",
        role,
        tuple(names),
    )
