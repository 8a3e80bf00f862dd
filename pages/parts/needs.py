"""What a screen needs before it has anything to show. Without it, the screen says what to do."""

from collections.abc import Iterable

import streamlit as st

from engine.common import counted
from engine.exams.evaluation import Evaluation, evaluate
from engine.exams.problem import Problem
from engine.exams.scenario import Scenario
from engine.exams.timetable import Timetable
from engine.files.projects.samples import SAMPLES
from pages.parts import state
from pages.parts.links import go_to, link


def offer_samples(names: Iterable[str], *, stay: bool = False) -> None:
    """A card for each sample. One click opens it: on this screen if `stay`, else on its own."""
    chosen = list(names)
    for first in range(0, len(chosen), 3):
        for column, name in zip(st.columns(3), chosen[first:], strict=False):
            sample, card = SAMPLES[name], column.container(border=True, height="stretch")
            if card.button(sample.title, key=f"sample-{name}", type="primary", width="stretch"):
                state.open_new(sample.project())
                if stay:
                    st.rerun()
                go_to(sample.page)
            card.caption(sample.description)


def need_problem(samples: Iterable[str] = ("university", "department")) -> Problem:
    problem = state.project().problem
    if problem is None:
        st.info("There are no enrolments yet. Upload yours, or open a sample.")
        link("enrolments", "Upload enrolments")
        offer_samples(samples, stay=True)
        st.stop()
    return problem


def need_timetable() -> tuple[Problem, Timetable, Evaluation]:
    """The timetable on show, with the problem that it was made for and its score."""
    problem, current = need_problem(), state.project().current
    if current is None or current.result.timetable is None or current.result.evaluation is None:
        st.info(
            "The search has no timetable yet." if state.busy() else "There is no timetable yet."
        )
        link("solve", "Make a timetable")
        st.stop()
    warn_if_stale(current, problem)
    return current.problem, current.result.timetable, current.result.evaluation


def warn_if_stale(scenario: Scenario, problem: Problem) -> None:
    if scenario.result.timetable and scenario.is_stale(problem):
        broken = evaluate(problem, scenario.result.timetable).violations
        effect = f" Under the new ones it breaks {counted(len(broken), 'rule')}." if broken else ""
        st.warning(
            f"**Stale:** the inputs have changed since this timetable was made.{effect} "
            "It is shown as it was; repair it or solve again to bring it up to date."
        )
        link("repair", "Repair it, moving as few exams as can be")
