"""The students behind a comfort count."""

import numpy as np
import pandas as pd

from engine.exams.objectives import OBJECTIVES
from engine.exams.objectives.shape import PairSum
from engine.exams.problem import Problem
from engine.exams.timetable import Timetable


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
