"""Decide which columns of an edge table hold the two ends, the sign and the time."""

from dataclasses import dataclass, replace

from pncore.common.messages import advise, mention, setting
from pncore.io.inference.ends import guess_ends
from pncore.io.inference.sign_column import guess_sign
from pncore.io.inference.time_column import (
    guess_interval,
    guess_time,
    holds_years,
    possible_end,
    possible_time,
    with_clock,
)
from pncore.io.log import Log, quoted
from pncore.io.options import NO_COLUMN, ReadOptions
from pncore.io.report import ChoiceNeeded
from pncore.io.table import Column, EdgeTable

ALL_ROLES = ("source", "target", "sign", "time", "until")


@dataclass(frozen=True)
class Roles:
    source: Column
    target: Column
    sign: Column | None = None
    time: Column | None = None
    until: Column | None = None
    time_advice: str = ""  # what to check, should a pair have both signs

    def names(self) -> dict[str, str]:
        return {role: getattr(self, role).name for role in ALL_ROLES if getattr(self, role)}


def choose_ends(table: EdgeTable, options: ReadOptions, log: Log) -> Roles:
    """The two ends, and the other roles as far as the options name them."""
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
    """Without `may_ask`, the edges' sign is known already, and only an evident column counts."""
    roles = _with_declared(table, roles, options)
    taken = (roles.source, roles.target, roles.sign, roles.time, roles.until)
    free = [column for column in table.columns if column not in taken and column.sample]
    if options.sign is None and roles.sign is None:
        roles = replace(roles, sign=guess_sign(table, free, options, log, may_ask))
    free = [column for column in free if column is not roles.sign]
    if options.time is None and roles.time is None:
        if options.until is None and (interval := guess_interval(table, free)):
            roles = replace(roles, time=interval[0], until=interval[1])
        else:
            roles = _with_guessed_time(table, roles, free)
    if roles.until and not roles.time:
        raise ChoiceNeeded(advise("{until} needs a start. Choose its column with {time}."), "time")
    free = [column for column in free if column is not roles.time]
    if not (roles.until or options.until) and (end := possible_end(free)):
        log.notes.append(
            f"If the edges last until {quoted(end.name)}, say so with "
            + setting(until=end.name)
            + "."
        )
    time, until = (column and with_clock(table, column) for column in (roles.time, roles.until))
    return replace(roles, time=time, until=until)


def _with_declared(table: EdgeTable, roles: Roles, options: ReadOptions) -> Roles:
    """The roles that the format gives, where the options leave them open."""
    free = {c.name: c for c in table.columns if c.name not in roles.names().values()}
    for role, name in table.declared.items():
        lacks_its_start = role == "until" and roles.names().get("time") != table.declared["time"]
        if getattr(options, role) is None and name in free and not lacks_its_start:
            roles = replace(roles, **{role: free[name]})  # type: ignore[arg-type]
    return roles


def _with_guessed_time(table: EdgeTable, roles: Roles, free: list[Column]) -> Roles:
    time, advice = guess_time(table, free, roles.until is not None), ""
    if time and not table.named and holds_years(time):
        advice = (
            f"{quoted(time.name)} was taken for the time, which decided their sign. If it is "
            + advise("something else, say so with {time:none}.")
        )
    elif not time and (number := possible_time(table, roles.sign)):
        advice = (
            f"Both were kept. If {quoted(number.name)} is a time and the latest should count, "
            + advise("choose it with {time}; if not, use {time:none}.", time=4)
        )
    return replace(roles, time=time, time_advice=advice)


def look_up(table: EdgeTable, role: str, wanted: str | int | None) -> Column | None:
    """The column that an option names, by its name or its number."""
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
    raise ChoiceNeeded(
        f"There is no column {quoted(text)} for "
        + mention(role)
        + f". The columns are {quoted(names, 20)}, with the numbers 1 to {len(names)}.",
        role,
        tuple(names),
    )
