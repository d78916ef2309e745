"""The link is the state that lives in the URL, so that it survives a reload and can be shared.

The session holds the true copy, because the browser's may lag behind while a slider moves. The URL
is read when a session starts and when the user goes back or forward, and is written at every run.
Pages reach a single parameter through its declaration in `keys.py`, which is an instance of one of
the classes here. A bad value in a link is reported, dropped and read as the default.
"""

from collections.abc import Callable, Collection, Hashable, Iterable
from typing import Any, Generic, TypeVar

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pncore.graph import SignedGraph
from pncore.ui.internals import went_back
from pncore.ui.state import session
from pncore.ui.state.session import Key, set_widget_value, widget_value
from pncore.ui.text import escape

T = TypeVar("T")

DECLARED: dict[str, "Parameter[Any]"] = {}
LARGEST_NUMBER = 2**31 - 1

# The true copy of the URL's parameters.
LINK = Key[dict[str, list[str]]]("link", {})
LINK_COMPLAINTS = Key[list[str]]("link_complaints", [])
COMPLAINTS_SLOT = Key[DeltaGenerator | None]("complaints_slot", None)
# For each parameter, the key of the widget that shows it; and the one that the user moved last.
BOUND_WIDGETS = Key[dict[str, str]]("bound_widgets", {})
WIDGET_IN_USE = Key[str | None]("widget_in_use", None)
# The name of the page on view.
PAGE = Key[str]("page", "")


def begin(page: str) -> None:
    if not LINK.is_set() or went_back():
        LINK.set(_in_browser())
    if PAGE.get() != page:
        PAGE.set(page)
        WIDGET_IN_USE.clear()
    LINK_COMPLAINTS.clear()
    COMPLAINTS_SLOT.clear()


def parameters() -> dict[str, list[str]]:
    return LINK.get()


def publish() -> None:
    # Filling in a bare URL that the user went back to would keep them from going back further.
    if parameters() != _in_browser() and (_in_browser() or not went_back()):
        st.query_params.from_dict(parameters())


def put(name: str, value: object) -> None:
    """Set a parameter. A list or tuple repeats it; None or an empty list drops it."""
    several = value if isinstance(value, list | tuple) else [] if value is None else [value]
    if several:
        parameters()[name] = [str(one) for one in several]
    else:
        parameters().pop(name, None)


def bind(
    name: str,
    value: object,
    *,
    clears: Collection[str] = (),
    choices: Hashable = None,
    then: Callable[[], None] | None = None,
) -> dict[str, Any]:
    """Arguments that make a widget show `value` and store its changes in the parameter `name`.

    A change drops the parameters in `clears`, and calls `then`. A slider forgets its value when its
    range changes, so such a range is passed as `choices`.
    """
    key = f"widget_{name}" if choices is None else f"widget_{name}_{abs(hash(choices))}"
    bound = BOUND_WIDGETS.get()
    bound[name] = key

    def store() -> None:
        # A request sent during the run that replaced this widget still reports its old value.
        if bound[name] != key:
            return
        put(name, widget_value(key))
        for other in clears:
            put(other, None)
        WIDGET_IN_USE.set(key)
        if then is not None:
            then()

    # On a new page every widget is sent its value. Once the user works with them only changes are
    # sent: a slider would snap back, and each value costs the browser a render.
    if WIDGET_IN_USE.get() is None or widget_value(key) != value:
        set_widget_value(key, value)
    return {"key": key, "on_change": store}


def complain(message: str) -> None:
    """Say what is wrong with the link. Correct the parameter first: the URL is rewritten too."""
    LINK_COMPLAINTS.get().append(message)
    if COMPLAINTS_SLOT.get() is not None:
        _show_complaints()
        publish()


def place_complaints() -> None:
    """Complaints appear here, both those made so far and those that the page makes later."""
    COMPLAINTS_SLOT.set(st.empty())
    _show_complaints()


def _show_complaints() -> None:
    slot, lines = COMPLAINTS_SLOT.get(), dict.fromkeys(map(escape, LINK_COMPLAINTS.get()))
    if slot is not None and lines:
        slot.warning("  \n".join(lines), icon=":material/link_off:")


def _in_browser() -> dict[str, list[str]]:
    return {name: st.query_params.get_all(name) for name in st.query_params}


class Parameter(Generic[T]):
    """A parameter is one name in the URL. Each subclass reads and checks one kind of value.

    Where the range, the options or the default depend on the network, `get` takes them. A parameter
    that is `of_network` means nothing in another network, and is dropped on leaving it.
    """

    def __init__(self, name: str, *, of_network: bool = False) -> None:
        self.name, self.of_network = name, of_network
        DECLARED[name] = self

    def texts(self) -> list[str]:
        """The values as they stand in the link, unchecked."""
        return parameters().get(self.name, [])

    def set(self, value: T | None) -> None:
        put(self.name, value)

    def clear(self) -> None:
        put(self.name, None)

    def bind(
        self,
        value: T | None,
        *,
        clears: Iterable["Parameter[Any]"] = (),
        choices: Hashable = None,
        then: Callable[[], None] | None = None,
    ) -> dict[str, Any]:
        """A widget's arguments, as in `st.toggle("On", **ON.bind(on))`. See `bind` above."""
        return bind(self.name, value, clears=[c.name for c in clears], choices=choices, then=then)

    def _parsed(self, parse: Callable[[str], T], default: T, expected: str) -> T:
        """`parse` raises ValueError for a bad value."""
        for text in self.texts()[-1:]:
            try:
                return parse(text)
            except ValueError:
                self.clear()
                complain(
                    f"The link gives {self.name} = “{text[:60]}”, which is not {expected}. "
                    "It is ignored."
                )
        return default


class Text(Parameter[str | None]):
    def get(self) -> str | None:
        return next(reversed(self.texts()), None)


class Texts(Parameter[list[str]]):
    """A parameter that may be repeated."""

    def get(self) -> list[str]:
        return list(self.texts())


class Number(Parameter[int]):
    """A whole number."""

    def __init__(
        self,
        name: str,
        default: int,
        *,
        least: int = 0,
        most: int = LARGEST_NUMBER,
        of_network: bool = False,
    ) -> None:
        super().__init__(name, of_network=of_network)
        self.default, self.least, self.most = default, least, most

    def get(self, *, most: int | None = None, default: int | None = None) -> int:
        least, greatest = self.least, self.most if most is None else most

        def parse(text: str) -> int:
            if not least <= int(text) <= greatest:
                raise ValueError
            return int(text)

        expected = f"a whole number from {least:,} to {greatest:,}"
        return self._parsed(parse, self.default if default is None else default, expected)


class Range(Parameter[tuple[int, int]]):
    """Two whole numbers from 1 up, the lower first."""

    def get(self, *, most: int, default: tuple[int, int]) -> tuple[int, int]:
        if not self.texts():
            return default
        try:
            low, high = map(int, self.texts())
            if 1 <= low <= high <= most:
                return low, high
        except ValueError:
            pass
        self.clear()
        complain(
            f"The link's {self.name} is not two whole numbers from 1 to {most:,}. It is ignored."
        )
        return default


class Choice(Parameter[T]):
    """One of some options, which stands in the link as `str(option)`."""

    def __init__(
        self, name: str, default: T, options: Collection[T] = (), *, of_network: bool = False
    ) -> None:
        super().__init__(name, of_network=of_network)
        self.default, self.options = default, options

    def get(self, options: Collection[T] | None = None, *, default: T | None = None) -> T:
        offered = list(self.options if options is None else options)
        texts = [str(option) for option in offered]
        return self._parsed(
            lambda text: offered[texts.index(text)],
            self.default if default is None else default,
            " or ".join(texts) or "on offer here",
        )


class Flag(Choice[bool]):
    def __init__(self, name: str, default: bool = False, *, of_network: bool = False) -> None:
        super().__init__(name, default, (False, True), of_network=of_network)


class Nodes(Parameter[list[str]]):
    """Nodes, which stand in the link by label.

    One that the filter or the period leaves out is passed over, and stays in the link.
    """

    def __init__(self, name: str) -> None:
        super().__init__(name, of_network=True)

    def get(self, graph: SignedGraph) -> tuple[int, ...]:
        return graph.nodes([label for label in self.texts() if label in graph])

    def check(self, whole: SignedGraph) -> None:
        """Drop and report the labels that the whole network lacks."""
        labels = self.texts()
        self.set([label for label in labels if label in whole])
        for label in labels:
            if label not in whole:
                complain(
                    f"The link names the node “{label[:60]}”, which this network does not have."
                )

    def first(self, graph: SignedGraph) -> int | None:
        return next(iter(self.get(graph)), None)

    def set_nodes(self, graph: SignedGraph, nodes: Collection[int]) -> None:
        self.set(graph.labels[sorted(nodes)].tolist())


def declared() -> list[Parameter[Any]]:
    return list(DECLARED.values())


def of_network() -> list[Parameter[Any]]:
    return [parameter for parameter in declared() if parameter.of_network]


def leave_network() -> None:
    """Drop every parameter and session value that belongs to one network."""
    for parameter in of_network():
        parameter.clear()
    for key in session.DECLARED.values():
        if key.of_network:
            key.clear()
