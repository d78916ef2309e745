"""Choose among an archive's files or a workbook's sheets."""

import re
from collections.abc import Sequence
from pathlib import PurePosixPath

from pncore.common.messages import mention, such_as
from pncore.errors import PncoreError
from pncore.io.guesses import Alternative
from pncore.io.log import Log, quoted
from pncore.io.report import ChoiceNeeded
from pncore.io.spelling.vocabulary import layer_sign, tokens

_NODES = re.compile(
    "nodes?|nodelist|vertex|vertices|attributes?|attrs?|labels|names|ent|elements|actors|people"
    "|persons|characters|knoten"
)
_MOST_NODE_TABLES, _MOST_OFFERED = 10, 3
_ASIDE = re.compile(
    "read|readme|licen[cs]e|copying|citation|changelog|meta(data)?|notes?|info|about|legend|codebook"
    f"|description|cover|summary|instructions|{_NODES.pattern}"
)
_BOILERPLATE = re.compile("(?i)read.?me|licen[cs]e|copying|citation|changelog|meta")
_EDGES = re.compile("edges?|edgelist|links|ties|relations?(hips)?|connections|matrix|kanten")
_NEVER_A_NETWORK = re.compile(r"\.(md|pdf|docx?|rtf|png|jpe?g|svg|html?|py|r|bib|clu|vec|ini)$")


def choose_with_node_tables(
    names: Sequence[str], wanted: str | None, option: str, log: Log
) -> tuple[list[str], list[str]]:
    """Choose the parts that hold the edges, and those that are named like tables of nodes."""
    chosen = choose_parts(names, wanted, option, log)
    others = [name for name in names if name not in chosen]
    tables = list(filter(_names_nodes, others))[:_MOST_NODE_TABLES]
    if len(chosen) == 1 and (others := [name for name in others if name not in tables]):
        kind = "sheet" if option == "sheet" else "file"
        said = f"Read the {kind} {quoted(map(_base, chosen))}, and not {quoted(map(_base, others))}"
        if wanted is None:
            why = "their names mark the others as notes or as tables of nodes"
            log.guess(option, said, why, *_each_alone(others, option))
        else:
            log.notes.append(f"{said}.")
    return chosen, tables


def choose_node_table(names: Sequence[str], log: Log) -> str:
    """Choose the part to read, of an archive or a workbook that was given as the table of nodes."""
    usable = [name for name in names if not _NEVER_A_NETWORK.search(name.lower())]
    likely = list(filter(_names_nodes, usable)) or [n for n in usable if not _is_aside(_base(n))]
    if not (likely := likely or usable):
        raise PncoreError("It holds no table.")
    if len(likely) > 1:
        log.warnings.append(f"Read {quoted(likely[0])}, and not {quoted(likely[1:])}.")
    return likely[0]


def _names_nodes(name: str) -> bool:
    is_table = not _NEVER_A_NETWORK.search(name.lower()) and not _base(name).startswith("README")
    return is_table and _is_aside(_base(name)) and any(map(_NODES.fullmatch, tokens(_base(name))))


def choose_parts(names: Sequence[str], wanted: str | None, option: str, log: Log) -> list[str]:
    """Choose the one part to read, or two: the positive edges and the negative ones."""
    holder, kind = ("workbook", "sheet") if option == "sheet" else ("archive", "file")
    if not names:
        raise PncoreError(f"The {holder} is empty.")
    if len(names) > 1:
        log.parts[option] = tuple(names)
    chosen = _likely(names) if wanted is None else _matching(names, str(wanted))
    pair = sorted(chosen, key=lambda name: -layer_sign(_base(name)))
    if wanted is None and [layer_sign(_base(name)) for name in pair] == [1, -1]:
        said = f"Positive edges from {quoted(pair[0])}, negative from {quoted(pair[1])}"
        log.guess(option, said, "their names say so", *_each_alone(pair, option))
        return pair
    if len(chosen) != 1:
        cause = f"several {kind}s" if chosen else f"no {kind} {quoted(str(wanted))}"
        raise ChoiceNeeded(
            f"The {holder} has {cause}. Choose from {quoted(chosen or names, 12)} with "
            + mention(option)
            + such_as(**{option: (chosen or names)[0]})
            + ".",
            option,
            tuple(names),
        )
    return chosen


def _each_alone(names: Sequence[str], option: str) -> list[Alternative]:
    usable = [name for name in names if not _NEVER_A_NETWORK.search(name.lower())]
    usable = [name for name in usable if not _BOILERPLATE.match(_base(name))]
    return [Alternative(f"{quoted(_base(n))} alone", {option: n}) for n in usable[:_MOST_OFFERED]]


def _matching(names: Sequence[str], wanted: str) -> list[str]:
    if wanted in names:
        return [wanted]
    return [
        name for name in names if wanted.casefold() in (name.casefold(), _base(name).casefold())
    ]


def _likely(names: Sequence[str]) -> list[str]:
    konect = [name for name in names if _base(name).startswith("out.")]
    if konect and any(_base(name).startswith(("meta.", "README.")) for name in names):
        return konect
    return [name for name in names if not _is_aside(_base(name))] or list(names)


def _is_aside(name: str) -> bool:
    parts = tokens(name)
    holds_edges = any(map(_EDGES.fullmatch, parts)) or layer_sign(name) != 0
    return bool(_NEVER_A_NETWORK.search(name.lower())) or (
        any(map(_ASIDE.fullmatch, parts)) and (not holds_edges or name.startswith("ent."))
    )


def _base(name: str) -> str:
    return PurePosixPath(name).name
