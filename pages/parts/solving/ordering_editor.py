"""The widgets with which a fuzzy ordering is changed: its cp values and its rule table."""

from itertools import groupby

import streamlit as st

from engine.common import listed
from engine.fuzzy.mamdani import CONCLUSIONS, Mamdani
from engine.fuzzy.orderings import Ordering
from pages.parts import state
from pages.parts.charts import draw
from pages.parts.solving.ordering_charts import AXES, membership_chart
from pages.parts.solving.ordering_choice import CP_HELP, CP_STEP

SHOWN, EDITION = "ordering-shown", "ordering-edition"


def edited(ordering: Ordering) -> Ordering:
    """The ordering as the widgets now have it. They start afresh if something else changed it."""
    if ordering.model is None:
        return ordering
    if st.session_state.get(SHOWN) != ordering:
        st.session_state[EDITION] = st.session_state.get(EDITION, 0) + 1
    key = f"ordering-{state.key()}-{st.session_state[EDITION]}"
    inputs = listed(AXES[name][0].lower() + AXES[name][1:] for name in ordering.criteria)
    st.caption(
        f"An exam's weight follows from its {inputs}. A cp value says what counts as medium."
    )
    cp = _cp_sliders(ordering, key)
    with st.expander("Edit the rules"):
        conclusions = _rule_table(ordering.criteria, ordering.model, key)
    st.session_state[SHOWN] = changed = ordering.with_cp(cp).with_conclusions(conclusions)
    return changed


def _cp_sliders(ordering: Ordering, key: str) -> list[float]:
    columns = st.columns(len(ordering.cp), gap="medium")
    chosen = [
        column.slider(f"cp of {name}", 0.0, 1.0, cp, CP_STEP, key=f"{key}-{name}", help=CP_HELP)
        for column, name, cp in zip(columns, ordering.variables, ordering.cp, strict=True)
    ]
    draw(membership_chart(ordering.variables, chosen), key="memberships")
    return chosen


def _rule_table(criteria: tuple[str, ...], model: Mamdani, key: str) -> list[str]:
    """A row for each mix of the first inputs, and in it a box for each term of the last."""
    st.caption("Each box says how heavy such an exam is. The heavier, the sooner it is placed.")
    conclusions = []
    for first, rules in groupby(model.rules, lambda rule: rule.conditions[:-1]):
        heading, *cells = st.columns(4, vertical_alignment="bottom")
        premise = " and ".join(map("{} is **{}**".format, criteria, first))
        heading.markdown(f"If {premise}")
        conclusions += [
            cell.selectbox(
                f"and {criteria[-1]} is {rule.conditions[-1]}",
                CONCLUSIONS,
                CONCLUSIONS.index(rule.conclusion),
                key=f"{key}-{rule.premise(criteria)}",
            )
            for cell, rule in zip(cells, rules, strict=False)
        ]
    return conclusions
