"""A control for each of the reader's guesses. Each shows what is in force, guessed or chosen."""

from collections.abc import Callable, Mapping
from typing import Any
from zoneinfo import available_timezones

import streamlit as st

from pncore.errors import PncoreError
from pncore.io import ChoiceNeeded, Imported
from pncore.io.formats.node_tables import read_node_table
from pncore.io.inference.roles import ALL_ROLES
from pncore.io.options import (
    CONFLICT_RULES,
    DATE_READINGS,
    DELIMITERS,
    FORMAT_TITLES,
    NO_COLUMN,
    ORIENTATIONS,
    ROW_ORDER,
)
from pncore.io.profiles.long_table import PROFILE_ROLES
from pncore.io.profiles.questions import ProfileQuestion
from pncore.io.report import Preview
from pncore.io.sources.decoding import COMMON_ENCODINGS
from pncore.io.sources.files import File
from pncore.io.spelling.clocks import LOCAL
from pncore.io.spelling.votes import CODES, DISTINCT
from pncore.metadata.attributes import Attributes
from pncore.scores.similarity import SIMILARITIES
from pncore.ui.library.draft import Draft
from pncore.ui.state import jobs
from pncore.ui.state.keys import OPTION
from pncore.ui.text import escape
from pncore.ui.wording import control_label, for_page

_AUTOMATIC = "automatic"
_FILE_CHOICES: dict[str, dict[str, Any]] = {
    "format": {title: name for name, title in FORMAT_TITLES.items()},
    "delimiter": {**DELIMITERS, "colon": ":"},
    "header": {"the first row": True, "no header": False},
    "encoding": {name: name for name in COMMON_ENCODINGS},
    "dates": {name: name for name in DATE_READINGS},
}
_RARER_OPTIONS = {
    "period_order": "All periods, from the first to the last, with commas between them.",
    "century": "The first of the hundred years in which years of two digits fall.",
    "zone": "The clock by which times fall into periods. With local, each is as it is written.",
    "node_shift": "What to add to the table's ids: -1 if they count from 1 and the edges from 0.",
    "merge_labels": "Whether labels such as 2 and 2.0, or Ada and ada, are one node.",
    "missing_label": "Labels that stand for a missing value. Their rows give no edge.",
}


def show_controls(draft: Draft, outcome: Imported | PncoreError, preview: Preview | None) -> None:
    question = outcome if isinstance(outcome, ChoiceNeeded) else None
    if draft.is_finished:
        _node_table(draft, outcome)
        _times_and_labels(draft, outcome)
        return
    known = outcome.report if isinstance(outcome, Imported) else question
    for option, names in (known.parts if known else {}).items():
        _select(draft, option, {name: name for name in names})
    if preview is not None and _holds_profiles(draft, outcome):
        _profiles(draft, preview, outcome)
    elif preview is not None:
        _columns(draft, preview, settled=question is None or question.option != "sign")
        _values(draft, preview, question)
        _numbers(draft)
        _conflict_rule(draft, outcome)
    _cutoffs(draft, outcome)
    _node_table(draft, outcome)
    _times_and_labels(draft, outcome)
    about_the_file = preview is None or (question is not None and question.option in _FILE_CHOICES)
    with st.expander("Format, delimiter, header, encoding, dates", expanded=about_the_file):
        places = [*st.columns(2), *st.columns(2), *st.columns(2)]
        for place, (option, choices) in zip(places, _FILE_CHOICES.items(), strict=False):
            with place:
                _select(draft, option, {_AUTOMATIC: None, **choices})
        if preview is None or not _holds_profiles(draft, outcome):
            with places[-1]:
                ways = {"(the rows are edges)": None} | {one: one for one in SIMILARITIES}
                _select(draft, "similarity", ways, help="For a table of votes or measurements.")
    if _holds_profiles(draft, outcome) and len(draft.files) == 1:
        return
    _second_file(
        draft,
        "negative-file",
        next(iter(draft.files[1:]), None),
        draft.set_negative_file,
        "If each sign has a file of its own, the first one holds the positive edges.",
    )


def _bound(draft: Draft, option: str, shown: Any, parse: Callable[[Any], Any]) -> dict[str, Any]:
    """Arguments that make a widget show `shown` and store its changes in the draft."""
    key = OPTION.of(option, draft.id)
    key.set(shown)
    return {"key": key.name, "on_change": lambda: draft.choose(option, parse(key.get()))}


def _select(
    draft: Draft, option: str, choices: Mapping[str, Any], guess: Any = None, **details: Any
) -> None:
    """`choices` maps what the user reads to the option's value."""
    value = getattr(draft.options, option)
    if value is None or (guess is not None and value not in choices.values()):
        value = guess  # advice may give a column by its name, where the choices have numbers
    shown = next((text for text, choice in choices.items() if choice == value), None)
    bound = _bound(draft, option, shown, choices.get)
    st.selectbox(control_label(option), choices, **{"placeholder": "Choose", **bound, **details})


def _columns(draft: Draft, preview: Preview, settled: bool) -> None:
    # By number, since a column may be called "2" or "none".
    numbers = {name: number for number, name in enumerate(preview.columns, 1)}
    roles: tuple[str, ...] = ALL_ROLES[2:] if preview.fixed_ends else ALL_ROLES
    if "time" not in preview.roles and draft.options.until is None:
        roles = roles[:-1]  # an end needs a start
    places = [place for _ in roles[::2] for place in st.columns(2)]
    for place, role in zip(places, roles, strict=False):
        choices: dict[str, int | str] = dict(numbers)
        guess: int | str | None = numbers.get(preview.roles.get(role, ""))
        if role in ALL_ROLES[2:]:
            choices = dict(list(choices.items())[2 if preview.fixed_ends else 0 :])
            if not guess and role in preview.roles:  # several columns, as year+month+day
                guess = choices[preview.roles[role]] = preview.roles[role]
            choices["(none)"] = NO_COLUMN
            guess = guess or (NO_COLUMN if settled or role != "sign" else None)
        with place:
            _select(draft, role, choices, guess)


def _holds_profiles(draft: Draft, outcome: Imported | PncoreError) -> bool:
    if isinstance(outcome, Imported):
        return bool(outcome.report.profiles)
    asks_codes = isinstance(outcome, ChoiceNeeded) and outcome.option == "vote_codes"
    return asks_codes or isinstance(outcome, ProfileQuestion) or draft.options.asks_for_profiles


def _profiles(draft: Draft, preview: Preview, outcome: Imported | PncoreError) -> None:
    """Show the controls for a table of votes or measurements, in place of those for edges."""
    scores = outcome.scores if isinstance(outcome, Imported) else None
    numbers = {name: number for number, name in enumerate(preview.columns, 1)}
    is_long = "value" in preview.roles or draft.options.value is not None
    places = iter([place for _ in range(3 if is_long else 2) for place in st.columns(2)])
    with next(places):
        _select(draft, "similarity", {one: one for one in SIMILARITIES}, scores and scores.kind)
    for role in PROFILE_ROLES if is_long else ():
        with next(places):
            _select(draft, role, numbers, numbers.get(preview.roles.get(role, "")))
    if not is_long:
        with next(places):
            found = outcome.report.columns.get("nodes") if isinstance(outcome, Imported) else None
            _select(draft, "profiles", {one: one for one in ORIENTATIONS}, found)
    with next(places):
        guess = numbers.get(preview.roles.get("time", ""))
        _select(draft, "time", {_AUTOMATIC: None, **numbers, "(none)": NO_COLUMN}, guess)
    next(places).number_input(
        control_label("min_shared"),
        min_value=1,
        value=None,
        placeholder=str(scores.profiles.least_shared) if scores and scores.profiles else _AUTOMATIC,
        help="A pair with fewer items in common has no score.",
        **_bound(draft, "min_shared", draft.options.min_shared, lambda count: count),
    )
    is_measured = isinstance(outcome, ProfileQuestion) or (scores and scores.kind != "agreement")
    if draft.options.vote_codes or not is_measured:
        _vote_codes(draft)


def _vote_codes(draft: Draft) -> None:
    """Show the box for the votes' codes. A list that cannot be read stays, with the reason."""
    key, fault = (OPTION.of(name, draft.id) for name in ("vote_codes", "vote_codes_fault"))

    def take() -> None:
        try:
            draft.choose("vote_codes", key.get().strip() or None)
            fault.clear()
        except PncoreError as error:
            fault.set(for_page(error))

    if not fault.get():
        key.set(draft.options.vote_codes or "")
    st.text_input(
        control_label("vote_codes"),
        placeholder="such as yes=1,2 no=6 abstain=7",
        help=f"What numbers or unusual words mean. Also: {', '.join([*CODES, DISTINCT])}.",
        key=key.name,
        on_change=take,
    )
    if fault.get():
        st.error(fault.get())


def _values(draft: Draft, preview: Preview, question: ChoiceNeeded | None) -> None:
    columns = [preview.roles["sign"]] if "sign" in preview.roles else []
    if question is not None and question.option == "sign":
        columns = list(question.choices)
    found = [value for column in columns for value in preview.values.get(column, ())]
    if len(columns) > 1:  # each sign may have a column of flags
        found += columns
    choices = list(dict.fromkeys([*found, *draft.options.positive, *draft.options.negative]))
    for place, option in zip(st.columns(2), ("positive", "negative"), strict=True):
        place.multiselect(
            control_label(option),
            choices,
            placeholder="Choose"
            if question and question.option in ("sign", "positive")
            else _AUTOMATIC,
            accept_new_options=True,
            select_all=False,
            disabled=not choices,
            **_bound(draft, option, list(getattr(draft.options, option)), tuple),
        )


def _numbers(draft: Draft) -> None:
    for place, (option, least, explanation) in zip(
        st.columns(2),
        (
            (
                "threshold",
                0.0,
                "Weights closer to the midpoint give no edge. For correlations, try 0.3.",
            ),
            ("midpoint", None, "Weights below it are negative. For ratings from 1 to 5, it is 3."),
        ),
        strict=True,
    ):
        bound = _bound(
            draft, option, float(getattr(draft.options, option) or 0), lambda x: x or None
        )
        place.number_input(
            control_label(option), least, step=0.1, format="%g", help=explanation, **bound
        )


def _cutoffs(draft: Draft, outcome: Imported | PncoreError) -> None:
    """The sidebar has these too, so they show here only while they are in force."""
    options = outcome.options if isinstance(outcome, Imported) else draft.options
    given = {"foe_at": options.foe_at, "friend_at": options.friend_at}

    def with_the_other(value: float | None) -> float | None:
        # A dense matrix got both without a choice, so the draft does not hold them yet.
        draft.follow(given)
        return value

    if any(value is not None for value in given.values()):
        for place, (option, value) in zip(st.columns(2), given.items(), strict=True):
            bound = _bound(draft, option, value, with_the_other)
            place.number_input(control_label(option), value=None, step=0.1, format="%g", **bound)
    if options.mutual:
        st.toggle(control_label("mutual"), **_bound(draft, "mutual", True, lambda on: on or None))


def _conflict_rule(draft: Draft, outcome: Imported | PncoreError) -> None:
    _select(
        draft,
        "conflicts",
        {f"{rule}: keep {kept}": rule for rule, kept in CONFLICT_RULES.items()},
        outcome.report.conflicts if isinstance(outcome, Imported) else None,
        placeholder=_AUTOMATIC,
        help="For a pair of nodes that the file gives both signs.",
    )


def _node_table(draft: Draft, outcome: Imported | PncoreError) -> None:
    _second_file(
        draft,
        "nodes",
        draft.nodes_file,
        draft.set_nodes_file,
        "Who is who: a row for each node, with its label, its name and any attributes.",
        expanded=draft.is_finished,
    )
    left, right = st.columns(2)
    if draft.nodes_file is not None:
        titles = _node_columns(draft, draft.nodes_file)
        with left:
            choices: dict[str, int | str | None] = {_AUTOMATIC: None}
            choices |= {name: place for place, name in enumerate(titles, 1)}
            named = choices.get(str(draft.options.node_id))
            choices["(row order)"] = ROW_ORDER
            _select(draft, "node_id", choices, named, help="The column that holds the labels.")
    attributes = outcome.attributes if isinstance(outcome, Imported) else Attributes()
    if attributes.columns or draft.options.display_name is not None:
        with right if draft.nodes_file else left:
            names = {"(the labels)": NO_COLUMN} | {name: name for name in attributes.columns}
            _select(draft, "display_name", names, attributes.display_name or NO_COLUMN)


def _times_and_labels(draft: Draft, outcome: Imported | PncoreError) -> None:
    """Show a control for each of the rarer options that was guessed for this file, or is set."""
    guesses = outcome.report.guesses if isinstance(outcome, Imported) else ()
    guessed = {guess.option for guess in guesses}
    for option, explanation in _RARER_OPTIONS.items():
        value, label = getattr(draft.options, option), control_label(option)
        if option not in guessed and value in (None, ()):
            continue
        details: dict[str, Any] = {"help": explanation, "placeholder": _AUTOMATIC}
        if option == "zone":
            regions = sorted(name for name in available_timezones() if "/" in name)
            zones = {name: name for name in (value or "UTC", "UTC", LOCAL, *regions)}
            _select(draft, option, {_AUTOMATIC: None, **zones}, help=explanation)
        elif option == "merge_labels":
            _select(draft, option, {_AUTOMATIC: None, "yes": True, "no": False}, help=explanation)
        elif option in ("century", "node_shift"):
            least, most = (1, 9900) if option == "century" else (-(10**9), 10**9)
            details |= _bound(draft, option, value, lambda number: number)
            st.number_input(label, least, most, value=None, **details)
        else:
            st.text_input(label, **details, **_bound(draft, option, ", ".join(value), _listed))


def _listed(text: str) -> tuple[str, ...]:
    return tuple(filter(None, map(str.strip, text.split(","))))


def _node_columns(draft: Draft, file: File) -> list[str]:
    def read() -> list[str]:
        return [column.name for column in read_node_table(file).columns]

    try:
        return jobs.run("node table", draft.id, read, f"Reading {file.name}")
    except PncoreError:  # the import has failed on it too, and says why
        return []


def _second_file(
    draft: Draft,
    flag: str,
    held: File | None,
    take: Callable[[File | None], None],
    explanation: str,
    expanded: bool = False,
) -> None:
    label = control_label(flag.replace("-", "_"))
    with st.container(key=f"upload_{flag}"):
        if held is not None:
            with st.container(horizontal=True, vertical_alignment="center"):
                st.markdown(f"{label}: {escape(held.name)}")
                st.button("Remove", f"remove_{flag}", on_click=take, args=(None,))
            return
        with st.expander(label, expanded=expanded):
            st.caption(explanation)
            file = st.file_uploader(label, key=f"{flag}_{draft.id}", label_visibility="collapsed")
    if file is not None:
        take(File(file.name, file.getvalue()))
        st.rerun()
