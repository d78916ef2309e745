"""The reader's guesses on the Data page, each with a button for every other reading."""

import html
from collections.abc import Callable, Mapping
from dataclasses import asdict
from typing import Any

import streamlit as st

from pncore.common.messages import Message
from pncore.errors import PncoreError
from pncore.io import Guess, ReadOptions
from pncore.ui.text import escape
from pncore.ui.wording import button_label

Follow = Callable[[Mapping[str, Any]], None]  # reads the file again, with these options too


def show_guesses(guesses: tuple[Guess, ...], follow: Follow | None) -> None:
    """List the guesses, the doubtful ones first. Without `follow`, there is no file to reread."""
    with st.container(key="guesses", gap=None):
        for place, guess in enumerate(sorted(guesses, key=lambda guess: not guess.doubtful)):
            with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
                chosen = f"⚠ {guess.chosen}" if guess.doubtful else guess.chosen
                evidence = f": {guess.evidence}." if guess.evidence else "."
                st.html(f'<span class="chosen">{html.escape(chosen)}</span>{html.escape(evidence)}')
                others = [one for one in guess.alternatives if follow and _is_valid(one.options)]
                for number, other in enumerate(others):
                    effect = f". This changes {escape(other.changes)}." if other.changes else ""
                    st.button(
                        escape(other.label[:1].upper() + other.label[1:]),
                        f"guess_{place}_{number}",
                        help=button_label(other.options) + effect,
                        icon=":material/swap_horiz:",
                        on_click=follow,
                        args=(other.options,),
                    )


def show_choices(options: ReadOptions, follow: Follow | None) -> None:
    """Name the options that the user has set, with a button that leaves them to be guessed."""
    defaults = asdict(ReadOptions())
    chosen = {name: value for name, value in asdict(options).items() if value != defaults[name]}
    if chosen:
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            st.markdown(f"Set, and not guessed: {button_label(chosen)}.", width="stretch")
            if follow:
                undone = {name: defaults[name] for name in chosen}
                st.button("Guess again", icon=":material/undo:", on_click=follow, args=(undone,))


def offer_advice(messages: tuple[str, ...], follow: Follow) -> None:
    """Show a button for each setting that the messages advise."""
    settings = (options for said in messages for options in Message(said).advice)
    advised = {button_label(options): options for options in settings if _is_valid(options)}
    if advised:
        with st.container(horizontal=True, gap="xsmall"):
            for place, (label, options) in enumerate(advised.items()):
                st.button(label, f"advice_{place}", on_click=follow, args=(options,))


def _is_valid(options: Mapping[str, Any]) -> bool:
    """A workspace may come from a later release, whose guesses offer options that we lack."""
    try:
        ReadOptions(**options)
    except (TypeError, PncoreError):
        return False
    return True
