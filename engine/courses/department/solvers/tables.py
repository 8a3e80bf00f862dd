"""A department as arrays for the kernels, and the way between timetables and plans.

Teachers, rooms and groups are all *resources*, numbered in that order. A day of a resource is a
word with one bit for each period.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.common import Flags, Floats, Ints
from engine.courses.department import wishes
from engine.courses.department.problem import Department
from engine.courses.timetable import CourseTimetable, Placement
from engine.times import minute_of

Words = NDArray[np.int64]
NONE = -1
DAY, SLOT, ROOM, TEACHER = 0, 1, 2, 3
"""The columns of a plan, which has a row for each lesson. The second teacher follows the first."""
PLAN_WIDTH = 5
TIMES, HOURS, DAYS_APART, TRAVEL, TEACHER_GAPS, ROOM_GAPS = range(len(wishes.WISHES))


class Tables(NamedTuple):
    """A list for each lesson is a row that begins with its length."""

    teachers: int
    rooms: int
    days: int
    per_day: int
    runs_on: int
    """The periods of a day that the next follows without a long break."""
    hours: Ints
    staff: Ints
    starts: Words
    """The periods of a day in which each lesson may begin."""
    groups: Ints
    allowed: Ints
    fixed: Ints
    choices: Ints
    siblings: Ints
    """The other meetings of each lesson's class."""
    closed: Words
    """By room and day."""
    time_cost: Floats
    """By teacher, day and slot."""
    hours_cost: Floats
    """By teacher and number of hours."""
    apart_cost: Floats
    """By the days of two meetings."""
    walk_cost: Floats
    gap_cost: Floats
    """By idle hours: a row for teachers, and one for rooms."""


def tables_of(department: Department) -> Tables:
    week, lessons = department.week, department.lessons
    teacher, room = _numbers(department.teacher), _numbers(department.room)
    lesson, slots, days = _numbers(department.lesson), range(week.per_day), range(len(week.days))
    groups = [(semester, group) for semester, own in department.groups.items() for group in own]
    group = {each: at for at, each in enumerate(groups, len(teacher) + len(room))}
    class_of = {each.name: meetings for meetings in department.classes for each in meetings}
    offsets = np.array([week.offset(day) for day in days])
    apart = np.abs(offsets[:, None] - offsets)
    return Tables(
        teachers=len(teacher),
        rooms=len(room),
        days=len(days),
        per_day=week.per_day,
        runs_on=_word(filter(week.runs_on, slots)),
        hours=np.array([each.hours for each in lessons], np.int32),
        staff=np.array([each.staff for each in lessons], np.int32),
        starts=np.array(
            [_word(s for s in slots if week.holds(s, each.hours)) for each in lessons], np.int64
        ),
        groups=_lists([[group[g] for g in department.attending(each)] for each in lessons]),
        allowed=_lists([[room[r] for r in department.rooms_for(each)] for each in lessons]),
        fixed=_lists([[teacher[t] for t in each.fixed] for each in lessons]),
        choices=_lists([[teacher[t] for t in each.choices] for each in lessons]),
        siblings=_lists(
            [[lesson[s.name] for s in class_of[each.name] if s is not each] for each in lessons]
        ),
        closed=np.array(
            [
                [_word(s for s in slots if day * week.per_day + s in shut) for day in days]
                for shut in department.closed.values()
            ],
            np.int64,
        ),
        time_cost=np.array([_time_cost(department, name) for name in teacher]),
        hours_cost=np.array([_hours_cost(department, name) for name in teacher]),
        apart_cost=1 - department.shape(wishes.DAYS_APART).membership(range(7))[apart],
        walk_cost=np.array([[_walk_cost(department, a, b) for b in room] for a in room]),
        gap_cost=np.array(
            [
                1 - department.shape(w).membership(slots)
                for w in (wishes.TEACHER_GAPS, wishes.ROOM_GAPS)
            ]
        ),
    )


def weights_of(department: Department) -> Floats:
    return np.array([department.wishes.weights[name] for name in wishes.WISHES])


def plan_of(department: Department, timetable: CourseTimetable) -> Ints:
    """The places of a timetable whose names are all known, with fixed teachers first."""
    teacher, room = _numbers(department.teacher), _numbers(department.room)
    plan = np.full((len(department.lessons), PLAN_WIDTH), NONE, np.int32)
    for row, lesson in zip(plan, department.lessons, strict=True):
        if place := timetable.places.get(lesson.name):
            staff = [teacher[name] for name in dict.fromkeys(lesson.fixed + place.teachers)]
            when = divmod(place.period, department.week.per_day)
            row[: TEACHER + len(staff)] = *when, room[place.room], *staff
    return plan


def timetable_of(department: Department, plan: Ints) -> CourseTimetable:
    places = {}
    for lesson, (day, slot, room, *staff) in zip(department.lessons, plan.tolist(), strict=True):
        if slot != NONE:
            teachers = tuple(department.teachers[each].name for each in staff if each != NONE)
            period = day * department.week.per_day + slot
            places[lesson.name] = Placement(period, department.rooms[room].name, teachers)
    return CourseTimetable(places)


def _numbers(names: Iterable[str]) -> dict[str, int]:
    return {name: at for at, name in enumerate(names)}


def _word(slots: Iterable[int]) -> int:
    return sum(1 << slot for slot in slots)


def _lists(lists: Sequence[list[int]]) -> Ints:
    rows = np.zeros((len(lists), 1 + max(map(len, lists))), np.int32)
    for row, members in zip(rows, lists, strict=True):
        row[: 1 + len(members)] = len(members), *members
    return rows


def _time_cost(department: Department, teacher: str) -> Floats:
    week, preferred = department.week, department.teacher[teacher].days
    middles = [(minute_of(start) + week.minutes / 2) / 60 for start in week.starts]
    suits: Flags = np.isin(week.days, preferred or week.days)
    return 1 - np.outer(suits, department.shape(wishes.TIMES, teacher).membership(middles))


def _hours_cost(department: Department, teacher: str) -> Floats:
    shape, hours = department.shape(wishes.HOURS, teacher), np.arange(len(department.week) + 1)
    return 1 - shape.membership(hours) + np.abs(hours - np.clip(hours, shape.low, shape.high))


def _walk_cost(department: Department, origin: str, destination: str) -> float:
    minutes = department.walk(origin, destination)
    return 1 - minutes.possibility(department.shape(wishes.TRAVEL)) if minutes else 0.0
