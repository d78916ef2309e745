"""Small pieces of English that the command line and the pages share."""

from collections.abc import Sequence


def count(number: int, noun: str, plural: str | None = None) -> str:
    """Write a number with its noun, in the singular or the plural.

    >>> count(1, "foe"), count(1200, "foe")
    ('1 foe', '1,200 foes')
    """
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def listing(names: Sequence[str], most: int = 6) -> str:
    """Join names with commas and "and". Of a long list, name `most` and count the rest.

    >>> listing(["a", "b", "c"]), listing(["a", "b", "c", "d"], most=2)
    ('a, b and c', 'a, b and 2 more')
    """
    shown = (
        list(names) if len(names) <= most + 1 else [*names[:most], f"{len(names) - most:,} more"]
    )
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


def percent(share: float, digits: int = 0) -> str:
    """Write a share as a percentage that is never rounded to none or to all.

    >>> percent(0.5), percent(1), percent(0.998), percent(0.0001, digits=1)
    ('50%', '100%', 'over 99%', 'under 0.1%')
    """
    least = 10.0 ** -(digits + 2)
    if 0 < share <= least / 2:
        return f"under {least:.{digits}%}"
    if 1 - least / 2 <= share < 1:
        return f"over {1 - least:.{digits}%}"
    return f"{share:.{digits}%}"


def rule(p: int, n: int) -> str:
    """Say what each member of a valid set has.

    >>> rule(5, 5)
    'at least 5 friends and at most 4 foes'
    """
    foes = "no foe" if n == 1 else f"at most {count(n - 1, 'foe')}"
    return f"at least {count(p, 'friend')} and {foes}"


def relations(friendships: int, hostilities: int) -> str:
    """Word a count of edges by their signs.

    >>> relations(1, 2)
    '1 friendship and 2 hostilities'
    """
    hostile = count(hostilities, "hostility", "hostilities")
    return f"{count(friendships, 'friendship')} and {hostile}"


def duration(seconds: float) -> str:
    """Write a time in milliseconds, or from one second on in seconds.

    >>> duration(0.0004), duration(0.0123), duration(3.21)
    ('0.4 ms', '12 ms', '3.2 s')
    """
    if seconds >= 1:
        return f"{seconds:,.1f} s"
    return f"{seconds * 1000:.{1 if seconds < 0.01 else 0}f} ms"
