"""This module gives typed access to the values that last as long as a session.

No other module touches `st.session_state`. The keys themselves are declared in `keys.py`.
"""

from copy import copy
from typing import Any, Generic, TypeVar

import streamlit as st

T = TypeVar("T")

DECLARED: dict[str, "Key[Any]"] = {}


class Key(Generic[T]):
    """A key names one value in the session, and gives its type and default.

    Each session gets its own copy of the default, and may change it in place. A key that is
    `of_network` is cleared when another network is chosen. A widget keeps its value here if it is
    given `key=KEY.name`.
    """

    def __init__(self, name: str, default: T, *, of_network: bool = False) -> None:
        self.name, self.default, self.of_network = name, default, of_network
        DECLARED[name] = self

    def get(self) -> T:
        try:
            return st.session_state[self.name]
        except KeyError:
            if not isinstance(self.default, list | dict | set):
                return self.default
            value: Any = copy(self.default)
            self.set(value)
            return value

    def set(self, value: T) -> None:
        st.session_state[self.name] = value

    def is_set(self) -> bool:
        return self.name in st.session_state

    def clear(self) -> None:
        st.session_state.pop(self.name, None)

    def take(self) -> T:
        """The value, once: afterwards it is the default again."""
        value = self.get()
        self.clear()
        return value

    def of(self, *parts: object) -> "Key[T]":
        """One of a family of keys, for widgets whose number or names are known only at run time."""
        member = copy(self)
        member.name = "_".join(map(str, (self.name, *parts)))
        return member


def widget_value(key: str) -> Any:
    """What the widget or component with this key holds, or None. For widgets given their key."""
    return st.session_state.get(key)


def set_widget_value(key: str, value: object) -> None:
    st.session_state[key] = value
