"""The log in which the stages of one import leave their guesses, notes and warnings."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace

from pncore.common import words
from pncore.common.arrays import Ints
from pncore.common.messages import advise, message_of
from pncore.errors import PncoreError
from pncore.io.guesses import Alternative, Guess
from pncore.io.limits import Budget
from pncore.io.report import ChoiceNeeded, Preview

_SHOWN_LINES, _SHOWN_VALUES, _SHOWN_CHARACTERS = 10, 6, 40


@dataclass
class Log:
    """The messages of one import, which every stage adds to.

    Guesses and notes say how the file was understood, and warnings what the user should check.
    A text that names an option is a `Message`.
    """

    name: str = ""
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    guesses: list[Guess] = field(default_factory=list)
    unreadable_lines: list[int] = field(default_factory=list)
    parts: dict[str, tuple[str, ...]] = field(default_factory=dict)
    preview: Preview | None = None  # of the first table, to go with a question
    budget: Budget = field(default_factory=Budget)  # of the file in hand
    unit: str = "line"  # what the source counts in: a workbook has rows, and JSON has edges

    def at(self, lines: Sequence[int] | Ints) -> str:
        """Name places in the file.

        >>> Log().at([3]), Log().at([3, 8, 9])
        ('line 3', 'lines 3, 8 and 9')
        """
        shown = [str(line) for line in dict.fromkeys(lines[:_SHOWN_LINES])]
        if len(lines) > _SHOWN_LINES:
            shown.append(f"{len(lines) - _SHOWN_LINES:,} more")
        return f"{self.unit}{'s' if len(shown) > 1 else ''} {words.listing(shown, len(shown))}"

    def guess(
        self,
        option: str,
        chosen: str,
        evidence: str = "",
        *alternatives: Alternative,
        changes: str = "",
        warning: str = "",
    ) -> None:
        """Record a guess, whose sentence also becomes a note. See `Guess` for the arguments.

        A stage that knows that the guess is doubtful says what another reading `changes`, or
        words a `warning` of its own. Otherwise the loader tries each plausible alternative, and
        warns if the network differs.

        >>> log = Log()
        >>> other = Alternative("month first", {"dates": "month-first"})
        >>> log.guess("dates", "Days come first", "'1/2/24' is 1 February", other, changes="1 edge")
        >>> print(*log.warnings)  # doctest: +NORMALIZE_WHITESPACE
        Days come first: '1/2/24' is 1 February. Another reading would change 1 edge.
        For month first, use --dates month-first.
        """
        guess = Guess(option, chosen, evidence, alternatives, doubtful=bool(changes or warning))
        self.guesses.append(guess)
        if f"{chosen}." not in self.notes[-1:]:  # a stage may have noted the choice already
            self.notes.append(guess.sentence)
        if guess.doubtful:
            self.warnings.append(warning or guess.warning(changes))

    @contextmanager
    def about(self, prefix: str) -> Iterator[None]:
        """Say which of several files each message and error is about."""
        notes, warned, guessed = len(self.notes), len(self.warnings), len(self.guesses)
        try:
            yield
        except PncoreError as error:
            error.args = (prefix + message_of(error),)
            raise
        self.notes[notes:] = (prefix + note for note in self.notes[notes:])
        self.warnings[warned:] = (prefix + warning for warning in self.warnings[warned:])
        self.guesses[guessed:] = (
            replace(guess, chosen=prefix + guess.chosen) for guess in self.guesses[guessed:]
        )

    @contextmanager
    def beside(self, name: str) -> Iterator[None]:
        """Read a part that came with the edges, and whose faults are no obstacle."""
        unreadable, guessed = len(self.unreadable_lines), len(self.guesses)
        try:
            with self.about(f"{name}: "):
                yield
        except PncoreError as error:
            self.notes.append("Passed over " + message_of(error))
        del self.unreadable_lines[unreadable:]
        del self.guesses[guessed:]  # their options apply to the edges

    def unreadable(self, lines: Sequence[int] | Ints, cause: str) -> None:
        """Count these lines as unreadable, and warn of them."""
        if len(lines):
            self.unreadable_lines += map(int, lines)
            self.warnings.append(f"Could not read {self.at(lines)}: {cause}.")


def quoted(values: str | Iterable[str], most: int = _SHOWN_VALUES) -> str:
    """Quote texts from the file, cut to a length that suits a message."""
    values = [values] if isinstance(values, str) else values
    return words.listing([repr(_shortened(value)) for value in values], most)


def _shortened(text: str, most: int = _SHOWN_CHARACTERS) -> str:
    return text if len(text) <= most else text[: most - 1] + "…"


# What a refusal adds where the table could hold votes or measurements.
MAYBE_PROFILES = advise(" If the table holds votes or measurements, choose a {similarity}.")


def unrecognised(cause: str, rows: Iterable[str], advice: str = "") -> ChoiceNeeded:
    """Make the error for a layout that would otherwise pass for a wrong list of edges."""
    shown = " / ".join(repr(_shortened(row, 2 * _SHOWN_CHARACTERS)) for row in rows)
    return ChoiceNeeded(
        f"pncore does not recognise this layout: {cause}. It begins {shown}. "
        + (advice + " " if advice else "")
        + advise(
            "If it is a list of edges after all, choose their ends with {source} and {target}, or "
            "use {format:edges}."
        ),
        "format",
        ("edges", "adjacency", "sociogram", "matrix"),
    )
