"""Hardship: so many exams within so many hours, 3 in 24 unless the policy says otherwise."""

import numpy as np

from engine.common import Ints
from engine.exams.objectives.shape import Objective
from engine.exams.problem import Problem
from engine.times import DAY_MINUTES


def window_ends(problem: Problem) -> Ints:
    """For each period, the last one that ends within the policy's hours of its start."""
    periods = problem.season.periods
    starts = np.array([p.day * DAY_MINUTES + p.sitting.start_minute for p in periods])
    ends = np.maximum.accumulate(starts + [period.sitting.minutes for period in periods])
    closes = starts + problem.policy.hardship_hours * 60
    return (np.searchsorted(ends, closes, side="right") - 1).astype(np.int32)


def hardships(problem: Problem, period_of: Ints) -> dict[int, list[int]]:
    """The students in hardship, each with the exams that cause it, in order of time."""
    students, exams = _crowded_runs(problem, period_of)
    found: dict[int, dict[int, None]] = {}
    for student, run in zip(students.tolist(), exams.tolist(), strict=True):
        found.setdefault(student, {}).update(dict.fromkeys(run))
    return {student: list(own) for student, own in found.items()}


def hardship_change(problem: Problem, old: Ints, new: Ints) -> int:
    """How many more students are in hardship. Only those whose exams move are looked at."""
    sat = problem.attendance
    touched = np.zeros(len(sat.students), np.bool_)
    touched[sat.student_of[(old != new)[sat.exam_of]]] = True
    entries = np.flatnonzero(touched[sat.student_of])
    before, after = (np.unique(_crowded_runs(problem, each, entries)[0]) for each in (old, new))
    return len(after) - len(before)


def _crowded_runs(
    problem: Problem, period_of: Ints, entries: np.ndarray | None = None
) -> tuple[Ints, Ints]:
    """The student and the exams of each run of consecutive exams that is a hardship.

    `entries` are the enrolments to look at, if not all.
    """
    sat, count = problem.attendance, problem.policy.hardship_exams
    entries = np.arange(len(sat)) if entries is None else entries
    placed = entries[period_of[sat.exam_of[entries]] >= 0]
    keys = sat.student_of[placed].astype(np.int64) * len(problem.season)
    order = placed[np.argsort(keys + period_of[sat.exam_of[placed]], kind="stable")]
    student, exam = sat.student_of[order], sat.exam_of[order]
    first = np.arange(len(order) - count + 1)
    first = first[student[first] == student[first + count - 1]]
    first = first[
        period_of[exam[first + count - 1]] <= window_ends(problem)[period_of[exam[first]]]
    ]
    return student[first], exam[first[:, None] + np.arange(count)]


def _students_in_hardship(problem: Problem, period_of: Ints) -> float:
    return len(np.unique(_crowded_runs(problem, period_of)[0]))


HARDSHIP = Objective(
    "hardship",
    "Students in hardship",
    "Students with 3 exams within 24 hours, or as set with the rules. The hours run from the "
    "start of the first period to the end of the last.",
    _students_in_hardship,
    whole=True,
    relevant=lambda problem: bool(problem.enrolments.students),
)
