"""How a page words the reader's messages: it names a control where the command names a flag."""

from collections.abc import Mapping

from pncore.common import words
from pncore.common.messages import Advice, Message, Value, message_of
from pncore.ui.text import escape

# The labels that are not simply the option's keyword with a capital.
_LABELS = {
    "source": "Source column",
    "target": "Target column",
    "sign": "Sign column",
    "time": "Time column",
    "until": "End column",
    "positive": "Positive values",
    "negative": "Negative values",
    "friend_at": "Friends from",
    "foe_at": "Foes up to",
    "mutual": "Mutual friends only",
    "conflicts": "Conflict rule",
    "dates": "Reading of times",
    "member": "Part of the file",
    "negative_file": "File of negative edges",
    "nodes": "Node table",
    "min_shared": "Fewest shared items",
    "profiles": "Nodes are in",
    "who": "Node column",
    "item": "Item column",
    "value": "Value column",
    "zone": "Time zone",
    "period_order": "Order of periods",
    "node_id": "Id column",
    "every": "A frame for every",
}


def control_label(option: str) -> str:
    """The label of the control that sets a keyword of `read`."""
    return _LABELS.get(option) or option.replace("_", " ").capitalize()


def for_page(message: str | Exception) -> str:
    """Markdown for a message or an error, in which the file's own text stays text.

    >>> from pncore.common.messages import advise, such_as
    >>> for_page(advise("Use {sign:none}") + such_as(sign="x"))
    'Use “Sign column” set to none'
    """
    return escape(in_page_words(message))


def in_page_words(message: str | Exception) -> str:
    """A message or an error as plain text that names the controls."""
    text = message_of(message) if isinstance(message, Exception) else message
    return str(Message(text, spell=_as_controls))


def button_label(options: Mapping[str, Value]) -> str:
    """Markdown for a button that sets these options.

    >>> print(button_label({"header": False}).replace("\\\\", ""))
    Header: no
    """
    return escape("; ".join(f"{control_label(k)}: {_shown(v)}" for k, v in options.items()))


def _as_controls(advice: Advice) -> str:
    if advice.is_example:
        return ""
    controls = [
        f"“{control_label(name)}”" + ("" if value is None else f" set to {_shown(value)}")
        for name, value in advice.options.items()
    ]
    return words.listing(controls)


def _shown(value: Value) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, tuple):
        return ", ".join(value)
    return f"{value:g}" if isinstance(value, float) else str(value)
