"""Widgets that edit the project's preferences in place, on whichever screen they stand."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import streamlit as st

from engine.errors import InputError
from engine.exams.objectives import OBJECTIVES
from engine.exams.preferences.criteria import Preferences
from pages.parts import state
from pages.parts.text import refuse

IN_A_ROW = 5
REFUSAL = "preferences-refusal"


def change_preferences(how: Callable[[Preferences], Preferences]) -> None:
    """For a widget's callback. A change that is refused waits for `show_refusal`."""
    try:
        state.change(lambda project: replace(project, preferences=how(project.preferences)))
    except InputError as error:
        st.session_state[REFUSAL] = error


def show_refusal() -> None:
    if error := st.session_state.pop(REFUSAL, None):
        refuse(error)


def bound_to(key: str, value: Any, apply: Callable[[Preferences, Any], Preferences]) -> Any:
    """The arguments that make a widget show a value of the preferences, and change it."""
    st.session_state[key] = value

    def changed() -> None:
        change_preferences(lambda held: apply(held, st.session_state[key]))

    return {"key": key, "on_change": changed}


def weight_sliders(weights: Mapping[str, float], key: str) -> None:
    """A slider for each objective. Moving one makes the project's weights those on show."""

    def slider(name: str) -> None:
        def moved(held: Preferences, weight: float) -> Preferences:
            shown = {n: w for n, w in weights.items() if w != held.criterion(n).weighting.weight}
            changed = held.with_weights(shown | {name: weight})
            if not changed.weights.keys() & weights.keys():
                raise InputError("at least one objective needs a weight above 0")
            return changed

        label, meaning = OBJECTIVES[name].label, OBJECTIVES[name].meaning
        binding = bound_to(f"{key}-weight-{name}", float(weights[name]), moved)
        st.slider(label, 0.0, 1.0, step=0.05, help=meaning, **binding)

    names = list(weights)
    across = min(len(names), IN_A_ROW)
    for first in range(0, len(names), across):
        columns = st.columns(across, gap="medium", vertical_alignment="bottom")
        for column, name in zip(columns, names[first:], strict=False):
            with column:
                slider(name)
    show_refusal()
