"""The forms for one rule and for the season's settings."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import streamlit as st

from engine.exams.amounts import LARGEST
from engine.exams.problem import Problem
from engine.exams.rules import FORMS, Kind, Policy, Rule
from engine.exams.season import Season
from pages.parts import state
from pages.parts.text import plain

MOST_STALE_SHOWN = 8
KINDS = {
    Kind.PIN: "Pin exams to a period",
    Kind.ALLOW: "Allow only some periods",
    Kind.FORBID: "Forbid some periods",
    Kind.SAME_PERIOD: "In the same period",
    Kind.DIFFERENT_PERIODS: "In different periods",
    Kind.BEFORE: "The first exam before the others",
    Kind.AFTER: "The first exam after the others",
    Kind.CROSS_LISTED: "Cross-listed codes, sat as one exam",
    Kind.IN_ROOMS: "Only in certain rooms",
    Kind.ALONE: "A room alone",
    Kind.SEAT_CAP: "A cap on seats in a period",
    Kind.PERIOD_PENALTY: "A penalty for some periods",
}
SETTINGS = {
    "Large exams early": {
        "large_exams": "How many of the largest exams",
        "late_periods": "Should avoid the last so many periods",
        "large_penalty": "Penalty for each that does not",
    },
    "Hardship": {"hardship_exams": "So many exams", "hardship_hours": "Within so many hours"},
    "Rooms": {
        "most_rooms": "Most rooms for one exam",
        "split_penalty": "Penalty for each extra room",
        "distant_penalty": "Penalty for each extra site",
        "mixed_penalty": "Penalty for mixed durations",
    },
}


def choose_periods(
    season: Season, label: str, held: Sequence[int] = (), **options: Any
) -> tuple[int, ...]:
    def words(period: int) -> str:
        return f"{period}: {season.label(period - 1)}"

    known = [period for period in held if period <= len(season)]
    return tuple(st.multiselect(label, range(1, len(season) + 1), known, words, **options))


def rule_form(problem: Problem, held: Rule | None, key: str) -> Rule | None:
    """A new rule, or `held` as changed, once the user has asked for it."""
    at = list(FORMS).index(held.kind) if held else 0
    kind = st.selectbox("Kind of rule", FORMS, at, lambda kind: KINDS[kind], f"kind-{key}")
    form, index = FORMS[kind], problem.enrolments.exam_index
    exams, rooms, periods, amount = list[str](), list[str](), tuple[int, ...](), None
    with st.form(f"rule-{key}", border=False):
        if form.exams is not None:
            exams = st.multiselect(
                "Exams",
                problem.exams,
                [exam for exam in held.exams if exam in index] if held else [],
                lambda exam: problem.enrolments.label(index[exam]),
                placeholder="Choose exams" if form.exams else "Every exam",
            )
        if form.periods is not None:
            hint = "Choose periods" if form.periods else "Every period"
            given = held.periods if held else ()
            periods = choose_periods(problem.season, "Periods", given, placeholder=hint)
        if form.rooms is not None:
            known = problem.rulebook.room_index
            own = [room for room in held.rooms if room in known] if held else []
            rooms = st.multiselect("Rooms", known, own)
        if form.amount:
            label = "Seats" if kind is Kind.SEAT_CAP else "Penalty for each exam"
            value = held.amount if held else None
            amount = st.number_input(label, 0.0, float(LARGEST), value, 1.0, "%g")
        asked = st.form_submit_button("Save the rule" if held else "Add the rule", type="primary")
    return Rule(kind, tuple(exams), periods, tuple(rooms), amount) if asked else None


def policy_form(policy: Policy) -> Policy | None:
    given: dict[str, Any] = {}
    with st.form("policy", border=False):
        st.caption("A penalty of 16 weighs as much as one student with two exams in a row.")
        for column, (heading, labels) in zip(
            st.columns(3, border=True), SETTINGS.items(), strict=True
        ):
            column.markdown(f"**{heading}**")
            for name, label in labels.items():
                value = getattr(policy, name)
                if name == "most_rooms":
                    number = column.number_input(label, 0, LARGEST, value or 0, help="0: no limit.")
                    given[name] = number or None
                else:
                    given[name] = column.number_input(label, 0.0, None, float(value), 1.0, "%g")
        asked = st.form_submit_button("Save the settings", type="primary")
    return replace(policy, **given) if asked else None


def warn_of_stale_rules(problem: Problem) -> bool:
    """Whether rules name what is no longer there. If so, it says so and offers the remedy."""
    if problem.stale:
        lines = [f"- {plain(each)}" for each in problem.stale[:MOST_STALE_SHOWN]]
        lines += ["- and more"] * (len(problem.stale) > MOST_STALE_SHOWN)
        st.warning("\n".join(["**No timetable can be made until these are mended:**", *lines]))
        if st.button("Strike out what is no longer there"):
            mended = problem.without_stale()
            state.change_problem(rooms=mended.rooms, rules=mended.rules)
            st.rerun()
    return bool(problem.stale)
