"""This module keeps the abbreviations of released flags working as new flags are added.

argparse accepts any start of a flag that fits only one, so `--f` meant `--format` until a second
flag began with f. An abbreviation keeps the meaning of the first release in which it had one.
"""

from collections.abc import Sequence

_SERVING_1 = "port headless address max-upload"
_READING_1 = (
    "conflicts source target sign time positive negative threshold midpoint negative-file format "
    "delimiter header no-header encoding dates member sheet"
)
_READING_2 = f"{_READING_1} until nodes node-id display-name where"
_SOLVING = "algorithm seed effort time-limit"

# For each release, the oldest first, the long flags of each command beside --help.
_RELEASES = (
    {
        "app": _SERVING_1,
        "info": f"json {_READING_1}",
        "solve": f"json {_READING_1} {_SOLVING} keep ban output",
        "community": f"json {_READING_1} {_SOLVING} query output",
        "compare": f"json {_READING_1} {_SOLVING}",
    },
    {
        "app": f"{_READING_2} {_SERVING_1} allow-host library no-library",
        "info": f"json {_READING_2}",
        "solve": f"json {_READING_2} {_SOLVING} keep ban ties output",
        "community": f"json {_READING_2} {_SOLVING} query smallest output",
        "compare": f"json {_READING_2} {_SOLVING} shuffles",
        "groups": f"json {_READING_2} seed",
        "balance": f"json {_READING_2} seed",
        "core-numbers": f"json {_READING_2} seed effort time-limit exact",
        "timeline": f"json {_READING_2} {_SOLVING} every window periods membership changes",
    },
)


def spelt_out(words: Sequence[str]) -> list[str]:
    """Return a command and its arguments with each released abbreviation written in full.

    >>> spelt_out(["info", "ties.csv", "--no", "--f=edges"])
    ['info', 'ties.csv', '--no-header', '--format=edges']
    """
    end = words.index("--") if "--" in words else len(words)
    return [*(_in_full(word, words[0]) for word in words[:end]), *words[end:]]


def _in_full(word: str, command: str) -> str:
    start, equals, value = word.partition("=")
    if start.startswith("--"):
        for release in _RELEASES:
            flags = [f"--{name}" for name in f"help {release.get(command, '')}".split()]
            fitting = [flag for flag in flags if flag.startswith(start)]
            if command in release and len(fitting) == 1:
                return fitting[0] + equals + value
    return word
