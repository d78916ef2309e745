"""Messages that know the options which they advise.

An option has three spellings: `--node-id id` on the command line, `node_id='id'` in Python, and a
labelled control on a page. A `Message` keeps its options apart from its words, so that each of the
three can spell them, and a page can offer a button that follows the advice.
"""

from __future__ import annotations

import re
import shlex
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from string import Formatter
from typing import Any, Self

Value = tuple[str, ...] | str | bool | int | float | None
_NEEDS_NO_QUOTES = re.compile(r"[\w@%+=:,./-]+")
_LOOKS_LIKE_A_FLAG = re.compile(r"-(?!ve$)(-|[a-zA-Z])")


@dataclass(frozen=True)
class Advice:
    """Options that a message names, by their Python keywords, with the values to give them.

    The value is None where the message only mentions an option. An example is one of several
    possible settings, and stands in brackets.
    """

    options: dict[str, Value]
    is_example: bool = False

    @property
    def is_complete(self) -> bool:
        """Whether the advice can be followed as it stands, without a further choice."""
        return None not in self.options.values()

    def as_flags(self) -> str:
        """Spell the options for the command line."""
        return self._framed(" ".join(_flag(name, value) for name, value in self.options.items()))

    def as_keywords(self) -> str:
        """Spell the options for Python."""
        spelled = (f"{k}={_literal(v)}" for k, v in self.options.items())
        return self._framed(", ".join(spelled))

    def _framed(self, text: str) -> str:
        return f" (such as {text})" if self.is_example else text


class Message(str):
    """A text that remembers its advice. As a string, it names the command line's flags.

    `+` and `Message(a, b, ...)` keep the advice. An f-string gives plain text.

    >>> message = "It has no signs. " + advise("Choose with {sign}, or use {sign:none}.")
    >>> message
    'It has no signs. Choose with --sign, or use --sign none.'
    >>> message.for_python()
    "It has no signs. Choose with sign=, or use sign='none'."
    >>> message.advice
    ({'sign': 'none'},)
    """

    parts: tuple[Advice | str, ...]

    def __new__(
        cls, *pieces: Advice | str, spell: Callable[[Advice], str] = Advice.as_flags
    ) -> Self:
        parts = tuple(
            part
            for piece in pieces
            for part in (piece.parts if isinstance(piece, Message) else [piece])
        )
        message = super().__new__(
            cls, "".join(p if isinstance(p, str) else spell(p) for p in parts)
        )
        message.parts = parts
        return message

    def __add__(self, other: str) -> Message:
        return Message(self, other)

    def __radd__(self, other: str) -> Message:
        return Message(other, self)

    def join(self, texts: Iterable[str]) -> Message:
        """Join texts as `str.join` does, and keep their advice."""
        return Message(*[piece for text in texts for piece in (self, text)][1:])

    @property
    def advice(self) -> tuple[dict[str, Any], ...]:
        """The settings that can be followed as they stand, each as keywords."""
        return tuple(p.options for p in self.parts if isinstance(p, Advice) and p.is_complete)

    def for_python(self) -> Message:
        """The same message, naming keywords instead of flags."""
        return Message(self, spell=Advice.as_keywords)


def advise(template: str, **values: Value) -> Message:
    """Make a message from a template in which braces name options.

    `{time}` mentions an option, or advises the value given for it here. `{time:none}` advises a
    fixed value, and `{source target}` several options at once. Text from a file may hold braces,
    so it never goes into the template: add it with `+`.

    >>> advise("Try {node_id header}.", node_id="last name", header=False)
    "Try --node-id 'last name' --no-header."
    """
    parts: list[Advice | str] = []
    for text, names, fixed, _ in Formatter().parse(template):
        parts.append(text)
        if names:
            parts.append(Advice({name: fixed or values.get(name) for name in names.split()}))
    return Message(*parts)


def mention(option: str) -> Message:
    """Name an option without advising a value."""
    return Message(Advice({option: None}))


def setting(**options: Value) -> Message:
    """Advise values for options."""
    return Message(Advice(options))


def such_as(**options: Value) -> Message:
    """Give an example in brackets, which a page shows as a button alone.

    >>> advise("Say which with {dates}") + such_as(dates="day-first")
    'Say which with --dates (such as --dates day-first)'
    """
    return Message(Advice(options, is_example=True))


def message_of(error: BaseException) -> Message:
    """The message of an error, with the advice that `str(error)` would lose."""
    text = error.args[0] if error.args else ""
    return Message(text if isinstance(text, Message) else str(error))


@contextmanager
def worded_for_python() -> Iterator[None]:
    """Let the errors of a public function name keywords instead of flags."""
    try:
        yield
    except ValueError as error:
        if error.args and isinstance(error.args[0], Message):
            error.args = (error.args[0].for_python(),)
        raise


def _literal(value: Value) -> str:
    if isinstance(value, tuple):
        return repr(value[0] if len(value) == 1 else list(value))
    return "" if value is None else repr(value)


def _flag(name: str, value: Value) -> str:
    flag = "--" + name.replace("_", "-")
    if value is None or isinstance(value, bool):
        return f"--no-{flag[2:]}" if value is False else flag
    if isinstance(value, tuple):
        return " ".join(_flag(name, one) for one in value)
    text = f"{value:.12g}" if isinstance(value, float) else str(value)
    word = text if _NEEDS_NO_QUOTES.fullmatch(text) else shlex.quote(text)
    return f"{flag}={word}" if _LOOKS_LIKE_A_FLAG.match(text) else f"{flag} {word}"
