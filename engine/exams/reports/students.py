"""The students behind each count: who is worst off, in hardship, or has a clash."""

import numpy as np
import pandas as pd
from scipy import sparse

from engine.common import Floats, Ints
from engine.exams.layout import Layout
from engine.exams.objectives import OBJECTIVES
from engine.exams.objectives.hardship import hardships
from engine.exams.objectives.shape import PairSum
from engine.exams.objectives.spread import proximity
from engine.exams.problem import Problem
from engine.exams.reports.listings import by_student
from engine.exams.timetable import UNPLACED, Timetable


def close_exams(problem: Problem, timetable: Timetable, objective: str) -> pd.DataFrame:
    """A row for each student and pair of their exams that the objective counts."""
    enrolments, season, measure = problem.attendance, problem.season, OBJECTIVES[objective].measure
    assert isinstance(measure, PairSum), "only sums over pairs can be listed"
    period = timetable.over(problem.exams).period_of[enrolments.exam_of]
    sat = pd.DataFrame({"student": enrolments.student_of, "exam": enrolments.exam_of, "at": period})
    sat = sat[(period >= 0) & (period < len(season))]
    pairs = sat.merge(sat, on="student", suffixes=("", "_after"))
    counted = np.triu(measure.kernel(season), 1)[pairs["at"], pairs["at_after"]] > 0
    pairs = pairs[counted].sort_values(["student", "at", "at_after"])
    exams = np.array([enrolments.label(exam) for exam in range(len(problem.exams))], object)
    times = np.array([season.label(at) for at in range(len(season))], object)
    return pd.DataFrame(
        {
            "student": np.array(enrolments.students, object)[pairs["student"]],
            "first_exam": exams[pairs["exam"]],
            "first_period": times[pairs["at"]],
            "second_exam": exams[pairs["exam_after"]],
            "second_period": times[pairs["at_after"]],
        }
    )


def burdens(problem: Problem, timetable: Timetable) -> pd.DataFrame:
    """How hard each student's timetable is, the worst off first."""
    season = problem.season
    sitting = periods_sat(problem, timetable)
    order = np.arange(len(season))
    same_day = season.days[:, None] == season.days
    days = sparse.csr_array((np.ones(len(season)), (order, season.days)))
    table = pd.DataFrame(
        {
            "student": problem.enrolments.students,
            "exams": sitting.sum(axis=1),
            "spread": pair_totals(sitting, proximity(season)),
            "in_a_row": pair_totals(sitting, 1.0 * (same_day & (abs(order[:, None] - order) == 1))),
            "most_in_a_day": (sitting @ days).max(axis=1).toarray().ravel(),
        }
    )
    numbers = table.columns[1:]
    table[numbers] = table[numbers].astype(int)
    return table.sort_values("spread", ascending=False, kind="stable")


def in_hardship(problem: Problem, timetable: Timetable) -> pd.DataFrame:
    """A row for each student with too many exams in too few hours."""
    period_of, label = Layout(problem, timetable).period_of, problem.season.label
    rows = [
        (
            problem.enrolments.students[student],
            ", ".join(problem.exams[exam] for exam in exams),
            label(period_of[exams[0]]),
            label(period_of[exams[-1]]),
        )
        for student, exams in hardships(problem, period_of).items()
    ]
    return pd.DataFrame(rows, columns=["student", "exams", "first", "last"])


def clashing_students(problem: Problem, timetable: Timetable) -> pd.DataFrame:
    """A row for each exam that a student would sit at the same time as another."""
    table = by_student(problem, timetable)
    return table.loc[
        table.duplicated(["student", "period"], keep=False), ["student", "period", "exam"]
    ]


def periods_sat(problem: Problem, timetable: Timetable) -> sparse.csr_array:
    """[student, period]: how many exams the student has then."""
    enrolments = problem.attendance
    period: Ints = timetable.over(problem.exams).period_of[enrolments.exam_of]
    placed = (period != UNPLACED) & (period < len(problem.season))
    return sparse.csr_array(
        (np.ones(placed.sum()), (enrolments.student_of[placed], period[placed])),
        shape=(len(enrolments.students), len(problem.season)),
    )


def pair_totals(sitting: sparse.csr_array, kernel: Floats) -> Floats:
    """For each student, the kernel summed over each two of their exams in different periods."""
    return np.asarray(
        (sitting @ sparse.csr_array(np.triu(kernel, 1))).multiply(sitting).sum(axis=1)
    )
