"""The record of a guess: what the reader chose, why, and what else the file could mean."""

from dataclasses import dataclass

from pncore.common.messages import Message, Value, mention, setting


@dataclass(frozen=True)
class Alternative:
    """Another way to read the file, and the options of `read` that give it.

    Parameters
    ----------
    label : str
        The reading in a few words, which fit on a button and after "For", such as "day first".
    options : dict
        The keywords of `read` that give this reading, on top of those in force.
    plausible : bool
        Whether the file gives reason to think that this reading is the right one. The reader
        tries such a reading, and warns if it changes the edges, the periods or the names.
    changes : str
        What this reading changes, such as "2 edges", if it was tried.

    Examples
    --------
    >>> Alternative("day first", {"dates": "day-first"}).options
    {'dates': 'day-first'}
    """

    label: str
    options: dict[str, Value]
    plausible: bool = False
    changes: str = ""


@dataclass(frozen=True)
class Guess:
    """One decision that the reader made without being told, and that shapes the network.

    Parameters
    ----------
    option : str
        The keyword of `read` that sets it.
    chosen : str
        What was decided, as a sentence without its full stop.
    evidence : str
        Why, with an example from the file. It follows `chosen` after a colon.
    alternatives : tuple of Alternative
        What else the file could mean.
    doubtful : bool
        Whether a plausible alternative changes the network. The report then has a warning too.

    Examples
    --------
    >>> Guess("dates", "Dates have the day first", "'31/01/2024' is 31 January").sentence
    "Dates have the day first: '31/01/2024' is 31 January."
    """

    option: str
    chosen: str
    evidence: str = ""
    alternatives: tuple[Alternative, ...] = ()
    doubtful: bool = False

    @property
    def sentence(self) -> str:
        """The decision and its evidence."""
        return f"{self.chosen}: {self.evidence}." if self.evidence else f"{self.chosen}."

    def advice(self, *, only_plausible: bool = False) -> Message:
        """Say how to get the other readings."""
        others = [one for one in self.alternatives if one.plausible or not only_plausible]
        if not others:
            return "Change it with " + mention(self.option) + "."
        return Message(" ").join(
            f"For {one.label}, use " + setting(**one.options) + "." for one in others
        )

    def warning(self, changes: str) -> Message:
        """Warn that another reading `changes` something, such as "2 edges"."""
        any_plausible = any(one.plausible for one in self.alternatives)
        advice = self.advice(only_plausible=any_plausible)
        return f"{self.sentence} Another reading would change {changes}. " + advice
