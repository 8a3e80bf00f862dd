"""A timetable on screen: its values and its calendar."""

from collections.abc import Collection, Sequence

import streamlit as st

from engine.common import counted
from engine.exams.evaluation import Evaluation
from engine.exams.objectives import relevant_objectives
from engine.exams.objectives.competition import COMPETITION
from engine.exams.objectives.shape import Objective
from engine.exams.problem import Problem
from engine.exams.timetable import Timetable
from engine.files.exams.calendars import exam_grid

MOST_WITH_TITLES = 60
IN_A_ROW, MOST_IN_VIEW = 4, 8


def show_values(problem: Problem, score: Evaluation) -> None:
    """Two rows of values, and any more folded away. A competition's own cost leads."""
    objectives = sorted(relevant_objectives(problem), key=lambda each: each not in COMPETITION)
    _metrics(objectives[:MOST_IN_VIEW], score)
    if more := objectives[MOST_IN_VIEW:]:
        with st.expander(counted(len(more), "more measure")):
            _metrics(more, score)


def _metrics(objectives: Sequence[Objective], score: Evaluation) -> None:
    for first in range(0, len(objectives), IN_A_ROW):
        for column, each in zip(st.columns(IN_A_ROW), objectives[first:], strict=False):
            column.metric(each.label, each.show(score.values[each.name]), help=each.meaning)


def show_calendar(
    problem: Problem,
    timetable: Timetable,
    marked: Collection[int] = (),
) -> None:
    """`marked` exams stand out."""
    few = len(problem.exams) <= MOST_WITH_TITLES
    st.html(exam_grid(problem, timetable, marked).html(details=few))
