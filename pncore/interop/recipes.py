"""The Python and the command that give an answer again."""

import shlex
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, fields
from typing import Any

from pncore.community import Community
from pncore.io import ReadOptions
from pncore.problem import Problem
from pncore.result import Result
from pncore.solvers.registry import ALGORITHMS, DEFAULT_ALGORITHM

_SHORT_FLAGS = ("p", "n", "r")


@dataclass(frozen=True)
class Source:
    """The files that a network came from, and how they were read."""

    file: str
    options: ReadOptions = field(default_factory=ReadOptions)
    negative_file: str | None = None
    nodes: str | None = None
    checksum: str = ""

    @property
    def arguments(self) -> dict[str, Any]:
        """The keywords of `read` that differ from their defaults."""
        given = {one.name: getattr(self.options, one.name) for one in fields(self.options)}
        given |= {"negative_file": self.negative_file, "nodes": self.nodes}
        return {
            name: list(value) if isinstance(value, tuple) else value
            for name, value in given.items()
            if value is not None and value != ()
        }


@dataclass(frozen=True)
class Call:
    """A command, and the function that takes the same arguments after the graph.

    `python` stands in for the call where no single function matches the command.
    """

    command: str
    function: str = ""
    variable: str = "graph"
    arguments: Mapping[str, Any] = field(default_factory=dict)
    python: str = ""


def python_text(source: Source, call: Call) -> str:
    """
    >>> print(python_text(Source("a.csv"), Call("groups", "find_groups", "groups", {"seed": 2})))
    import pncore
    <BLANKLINE>
    graph = pncore.read("a.csv")
    groups = pncore.find_groups(graph, seed=2)
    groups
    """
    lines = [
        "import pncore",
        "",
        _assignment("graph", "read", _literal(source.file), source.arguments),
    ]
    if call.function:
        lines.append(_assignment(call.variable, call.function, "graph", call.arguments))
    return "\n".join([*lines, *filter(None, [call.python]), call.variable])


def command_text(source: Source, call: Call) -> str:
    """For a POSIX shell.

    >>> command_text(Source("my file.csv"), Call("solve", arguments={"p": 2, "keep": ["-1"]}))
    "pncore solve 'my file.csv' -p 2 --keep=-1"
    """
    file = f"./{source.file}" if source.file.startswith("-") else source.file
    flags = _flags({**source.arguments, **call.arguments})
    return shlex.join(["pncore", call.command, file, *flags])


def call_for(answer: Result | Community) -> Call:
    problem, labels = answer.problem, answer.graph.labels
    search = search_arguments(problem, answer.algorithm, answer.interrupted)
    if isinstance(answer, Community):
        level = {name: getattr(problem, name) for name in "pn" if name != answer.optimised}
        asked = {"query": labels[list(answer.query)].tolist(), **level}
        smallest = {"smallest": True} if answer.smallest else {}
        return Call("community", "find_community", answer.kind, asked | smallest | search)
    wishes = {"keep": problem.keep, "ban": problem.ban}
    extras: dict[str, Any] = {
        wish: labels[list(nodes)].tolist() for wish, nodes in wishes.items() if nodes
    }
    if answer.ties is not None:
        extras["ties"] = True
    if answer.further is not None:
        extras["cores"] = 1 + len(answer.further)
    return Call("solve", "solve", "result", {"p": problem.p, "n": problem.n} | search | extras)


def search_arguments(problem: Problem, algorithm: str, interrupted: bool = False) -> dict[str, Any]:
    """What an answer depends on beside p and n, where it is not the default."""
    chosen, usual = ALGORITHMS[algorithm], Problem(problem.graph, problem.p, problem.n)
    matters = {
        "r": chosen.uses_radius,
        "seed": True,
        "effort": chosen.uses_effort,
        "time_limit": interrupted,
    }
    named = {} if algorithm == DEFAULT_ALGORITHM else {"algorithm": algorithm}
    return named | {
        name: getattr(problem, name)
        for name, used in matters.items()
        if used and getattr(problem, name) != getattr(usual, name)
    }


def _assignment(variable: str, function: str, first: str, keywords: Mapping[str, Any]) -> str:
    arguments = [first, *(f"{name}={_literal(value)}" for name, value in keywords.items())]
    start = f"{variable} = pncore.{function}("
    if len(line := f"{start}{', '.join(arguments)})") <= 88:
        return line
    return "\n".join([start, *(f"    {argument}," for argument in arguments), ")"])


def _literal(value: object) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_literal, value))}]"
    text = repr(value)
    return f'"{text[1:-1]}"' if isinstance(value, str) and '"' not in value else text


def _flags(arguments: Mapping[str, Any]) -> Iterator[str]:
    for name, given in arguments.items():
        flag = f"-{name}" if name in _SHORT_FLAGS else f"--{name.replace('_', '-')}"
        for value in given if isinstance(given, list) else [given]:
            if isinstance(value, bool):
                yield flag if value else f"--no-{flag[2:]}"
            elif str(value).startswith("-"):
                yield f"{flag}={value}"
            else:
                yield from (flag, "tab" if (name, value) == ("delimiter", "\t") else str(value))
