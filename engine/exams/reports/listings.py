"""A timetable as the tables that people read: by exam, by room and by student."""

import datetime as dt
from collections import defaultdict
from collections.abc import Callable, Iterable

import numpy as np
import pandas as pd

from engine.common import Ints
from engine.exams.constraints import Violation
from engine.exams.layout import Layout, Part
from engine.exams.problem import Problem
from engine.exams.season import Sitting
from engine.exams.timetable import UNPLACED, Timetable


def by_exam(
    problem: Problem, timetable: Timetable, join: Callable[[Iterable[str]], str] = "; ".join
) -> pd.DataFrame:
    """A row for each placed exam, in order of time, with the columns that are known.

    The index is the exam's place in the problem. `join` makes one cell of several rooms.
    """
    enrolments, season = problem.enrolments, problem.season
    period_of = timetable.over(problem.exams).period_of
    placed = np.flatnonzero((period_of != UNPLACED) & (period_of < len(season)))
    placed = placed[np.argsort(period_of[placed], kind="stable")]
    exams, periods = [problem.exams[exam] for exam in placed], period_of[placed]
    table = pd.DataFrame({"exam": exams, "period": periods + 1}, index=placed)
    if season.first_day:
        sittings = [season.periods[period].sitting for period in periods]
        table["date"] = [str(season.date(period)) for period in periods]
        table["start"] = [f"{sitting.start:%H:%M}" for sitting in sittings]
        lengths = problem.rulebook.minutes[placed].tolist()
        table["end"] = [f"{_end(*each):%H:%M}" for each in zip(sittings, lengths, strict=True)]
    else:
        table["day"] = season.days[periods] + 1
    for column, known in (("title", enrolments.titles), ("department", enrolments.departments)):
        if known:
            table[column] = [known.get(exam, "") for exam in exams]
    if enrolments.students:
        table["students"] = problem.attendance.sizes[placed]
    if problem.durations:
        minutes = problem.rulebook.minutes[placed].tolist()
        table["minutes"] = [str(each or "") for each in minutes]
    if problem.rooms:
        found = _parts_by_exam(problem, timetable)
        parts = [found[exam] for exam in placed.tolist()]
        table["room"] = [join(problem.rooms[p.room].name for p in own) for own in parts]
        table["seats"] = [join(str(part.seats) for part in own) for own in parts]
    return table


def _end(sitting: Sitting, minutes: int) -> dt.time:
    return Sitting(sitting.start, min(minutes or sitting.minutes, sitting.minutes)).end


def _parts_by_exam(problem: Problem, timetable: Timetable) -> defaultdict[int, list[Part]]:
    parts = defaultdict(list)
    for part in Layout(problem, timetable).parts:
        parts[part.exam].append(part)
    return parts


def by_room(problem: Problem, timetable: Timetable) -> pd.DataFrame:
    """A row for each exam in each of its rooms: each room's exams in order of time."""
    parts = pd.DataFrame(Layout(problem, timetable).parts, columns=Part._fields, dtype=int)
    parts = parts.sort_values(["room", "period", "exam"]).set_index("exam").rename_axis(None)
    table = by_exam(problem, timetable).drop(columns=["room", "students"], errors="ignore")
    table = table.loc[parts.index].assign(seats=parts["seats"].to_numpy())
    table.insert(0, "room", [problem.rooms[room].name for room in parts["room"]])
    return table


def room_of_enrolments(problem: Problem, timetable: Timetable) -> Ints:
    """The room of each entry of the attendance, or -1. Students fill rooms in order of id."""
    sat = problem.attendance
    rank = np.argsort(np.argsort(np.array(sat.students, object)))
    order = np.lexsort((rank[sat.student_of], sat.exam_of))
    next_seat = np.cumsum(sat.sizes) - sat.sizes
    room_of = np.full(len(sat), -1, np.int32)
    for part in Layout(problem, timetable).parts:
        room_of[order[next_seat[part.exam] :][: part.seats]] = part.room
        next_seat[part.exam] += part.seats
    return room_of


def by_student(problem: Problem, timetable: Timetable) -> pd.DataFrame:
    """A row for each enrolment in a placed exam: each student's exams in order of time."""
    enrolments = problem.attendance
    exams = by_exam(problem, timetable).drop(columns=["students", "room", "seats"], errors="ignore")
    sat = pd.DataFrame({"student": enrolments.student_of, "at": enrolments.exam_of})
    table = sat.join(exams, on="at", how="inner").sort_values(["student", "period"])
    if problem.rooms:
        names = np.array([*(room.name for room in problem.rooms), ""], object)
        table["room"] = names[room_of_enrolments(problem, timetable)[table.index]]
    table["student"] = np.array(enrolments.students, object)[table["student"].to_numpy()]
    return table.drop(columns="at").reset_index(drop=True)


def left_out(problem: Problem, timetable: Timetable) -> pd.DataFrame:
    """A row for each exam without a period, with how many others share students with it."""
    sat, exams = (
        problem.attendance,
        np.flatnonzero(Layout(problem, timetable).period_of == UNPLACED),
    )
    return pd.DataFrame(
        {
            "exam": [sat.label(exam) for exam in exams.tolist()],
            "students": sat.sizes[exams],
            "conflicts": np.diff(sat.shared.indptr)[exams],
        }
    )


def violations_table(violations: Iterable[Violation]) -> pd.DataFrame:
    rows = [(each.kind, each.message) for each in violations]
    return pd.DataFrame(rows, columns=["kind", "what_is_wrong"])


def matching_exams(problem: Problem, text: str) -> list[int]:
    """The exams of the student with this id, or else those with the text in their name."""
    enrolments, wanted = problem.enrolments, text.strip().casefold()
    if not wanted:
        return list(range(len(problem.exams)))
    for at, student in enumerate(enrolments.students):
        if student.casefold() == wanted:
            return enrolments.exams_of(at).tolist()  # type: ignore[no-any-return]
    return [
        at
        for at, exam in enumerate(problem.exams)
        if wanted in f"{enrolments.label(at)} {enrolments.departments.get(exam, '')}".casefold()
    ]
