"""The settings of the method `fuzzy-ordering`, for exams and for courses."""

import streamlit as st

from engine.fuzzy.orderings import MIDDLE, ORDERINGS, OrderingSettings
from pages.parts import state

CP_STEP = 0.05
CP_HELP = "Where 'small' ends, 'medium' peaks and 'high' begins."


def ordering_choice(key: str) -> OrderingSettings:
    name = st.selectbox(
        "Ordering",
        [None, *ORDERINGS],
        format_func=lambda name: ORDERINGS[name].label if name else "The usual one, tuned",
        **state.kept(f"{key}-ordering"),
    )
    if name is None or not ORDERINGS[name].tunable:
        return OrderingSettings(name)
    if st.checkbox("Tune the cp values", value=True, **state.kept(f"{key}-tune")):
        return OrderingSettings(name)
    variables = ORDERINGS[name].variables
    cp = [
        column.slider(
            f"cp of {each}", 0.0, 1.0, MIDDLE, CP_STEP, help=CP_HELP, **state.kept(f"{key}-{each}")
        )
        for column, each in zip(st.columns(len(variables)), variables, strict=True)
    ]
    return OrderingSettings(name, tuple(cp))
