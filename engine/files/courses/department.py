"""A department, as the tables lessons, teachers, rooms, closures, travel, wishes and week."""

import datetime as dt
from dataclasses import replace

import pandas as pd

from engine.courses.department.problem import (
    USUAL_WEEK,
    Closure,
    Department,
    Kind,
    Lesson,
    Room,
    Teacher,
    Walk,
)
from engine.courses.department.wishes import HOURS, TIMES, Wishes, wish_named
from engine.courses.listings import SEPARATOR
from engine.errors import InputError, located
from engine.files.courses.sheets import Sheets, table_of
from engine.files.courses.weeks import name_in, names_in, read_week, week_table, weekday
from engine.files.reading.tables import Column, Row
from engine.fuzzy.shapes import Trapezoid
from engine.times import MOST_PERIODS_A_DAY, minute_of

TABLES = ("lessons", "teachers", "rooms", "closures", "travel", "wishes", "week")
NEEDED = TABLES[:3]
LOAD = ("least_hours", "usual_hours", "most_hours")
PREFERRED = ("earliest", "from", "until", "latest")
CORNERS = ("low", "left", "right", "high")


def _optional(*names: str) -> tuple[Column, ...]:
    return tuple(Column(name, required=False) for name in names)


KIND = Column("kind", ("type",), required=False)
LESSONS = (
    Column("lesson", ("event", "lecture")),
    Column("course", ("module",)),
    Column("semester", ("year", "cohort")),
    KIND,
    Column("hours", ("periods", "length", "duration"), required=False),
    Column("group", ("lab group", "laboratory group"), required=False),
    Column("qualified", ("qualified teachers", "teachers"), required=False),
    Column("fixed", ("fixed teachers", "fixed teacher", "teacher"), required=False),
    Column("rooms", ("allowed rooms", "room"), required=False),
)
TEACHERS = (Column("teacher", ("name", "lecturer")), *_optional(*LOAD, *PREFERRED, "days"))
ROOMS = (Column("room", ("name",)), KIND, *_optional("building"))
CLOSURES = (Column("room"), Column("day", ("days",)), *_optional("from", "until"))
TRAVEL = (
    Column("from"),
    Column("to"),
    *_optional("least_minutes"),
    Column("usual_minutes", ("minutes",)),
    *_optional("most_minutes"),
)
WISHES = (Column("wish"), *_optional("weight", *CORNERS))


def read_department(sheets: Sheets) -> Department:
    teachers = sheets.named("teachers", TEACHERS, _teacher)
    rooms = sheets.named("rooms", ROOMS, _room)
    sheets.each("closures", CLOSURES, lambda row: _close(row, rooms))

    def lesson(row: Row) -> Lesson:
        (made := _lesson(row)).check_names(teachers, rooms)
        return made

    lessons = sheets.named("lessons", LESSONS, lesson)
    walks: dict[frozenset[str], Walk] = {}
    sheets.each("travel", TRAVEL, lambda row: _add_walk(row, rooms, walks))
    week, wishes = read_week(sheets, USUAL_WEEK), _wishes(sheets)
    with located(sheets.name):
        return Department(
            tuple(lessons.values()),
            tuple(teachers.values()),
            tuple(rooms.values()),
            week,
            tuple(walks.values()),
            wishes,
        )


def _kind(row: Row) -> Kind:
    text = row.cells.get("kind", "")
    if text.casefold() in ("laboratory", "lab", "practical"):
        return Kind.LABORATORY
    if text.casefold() in ("", "theory", "lecture", "classroom"):
        return Kind.THEORY
    raise InputError(f"the kind must be theory or laboratory, not '{text}'")


def _lesson(row: Row) -> Lesson:
    return Lesson(
        row.text("lesson"),
        row.text("course"),
        row.text("semester"),
        _kind(row),
        row.whole("hours", 1, MOST_PERIODS_A_DAY) if row.has("hours") else 1,
        row.cells.get("group", ""),
        *(names_in(row, column) for column in ("qualified", "fixed", "rooms")),
    )


def _teacher(row: Row) -> Teacher:
    shapes = {}
    if any(map(row.has, LOAD)):
        least, most = row.number("least_hours"), row.number("most_hours")
        usual = _number_or(row, "usual_hours", (least + most) / 2)
        shapes[HOURS.name] = Trapezoid.triangle(least, usual, most)
    if any(map(row.has, PREFERRED)):
        left, right = _hour_or(row, "from", 0), _hour_or(row, "until", 24) or 24
        low = _hour_or(row, "earliest", max(0, left - 1))
        high = _hour_or(row, "latest", min(24, right + 1)) or 24
        left, right = left if row.has("from") else low, right if row.has("until") else high
        shapes[TIMES.name] = Trapezoid(low, left, right, high)
    return Teacher(name_in(row, "teacher"), shapes, tuple(map(weekday, names_in(row, "days"))))


def _number_or(row: Row, column: str, usual: float) -> float:
    return row.number(column) if row.has(column) else usual


def _hour_or(row: Row, column: str, usual: float) -> float:
    return minute_of(row.time(column)) / 60 if row.has(column) else usual


def _room(row: Row) -> Room:
    return Room(name_in(row, "room"), _kind(row), row.cells.get("building", ""))


def _close(row: Row, rooms: dict[str, Room]) -> None:
    if (room := rooms.get(row.text("room"))) is None:
        raise InputError(f"'{row.text('room')}' is not among the rooms")
    start, end = (row.time(c) if row.has(c) else dt.time(0) for c in ("from", "until"))
    days = names_in(row, "day") or (row.text("day"),)
    closures = tuple(Closure(weekday(day), start, end) for day in days)
    rooms[room.name] = replace(room, closures=room.closures + closures)


def _add_walk(row: Row, rooms: dict[str, Room], walks: dict[frozenset[str], Walk]) -> None:
    usual = row.number("usual_minutes")
    least, most = (_number_or(row, column, usual) for column in ("least_minutes", "most_minutes"))
    walk = Walk(row.text("from"), row.text("to"), Trapezoid.triangle(least, usual, most))
    walk.check_names(rooms.values())
    if walks.setdefault(frozenset((walk.origin, walk.destination)), walk).minutes != walk.minutes:
        raise InputError(f"{walk.origin} to {walk.destination} has other times above")


def _wishes(sheets: Sheets) -> Wishes:
    wishes, seen = Wishes(), set()

    def change(row: Row) -> None:
        nonlocal wishes
        if (wish := wish_named(row.text("wish").casefold())) in seen:
            raise InputError(f"the wish {wish.name} is listed twice")
        seen.add(wish)
        shape = Trapezoid(*map(row.number, CORNERS)) if any(map(row.has, CORNERS)) else wish.usual
        wishes = wishes.with_wish(wish.name, shape, _number_or(row, "weight", 1.0))

    sheets.each("wishes", WISHES, change)
    return wishes


def department_tables(department: Department) -> dict[str, pd.DataFrame]:
    """The tables that `read_department` reads."""
    wishes = department.wishes
    closures = (
        (
            room.name,
            each.day,
            *(f"{at:%H:%M}" if minute_of(at) else "" for at in (each.start, each.end)),
        )
        for room in department.rooms
        for each in room.closures
    )
    walks = ((each.origin, each.destination, *_triangle(each.minutes)) for each in department.walks)
    return {
        "lessons": table_of(LESSONS, map(_lesson_row, department.lessons)),
        "teachers": table_of(TEACHERS, map(_teacher_row, department.teachers)),
        "rooms": table_of(ROOMS, ((r.name, r.kind, r.building) for r in department.rooms)),
        "closures": table_of(CLOSURES, closures),
        "travel": table_of(TRAVEL, walks),
        "wishes": table_of(
            WISHES, ((name, wishes.weights[name], *s.corners) for name, s in wishes.shapes.items())
        ),
        "week": week_table(department.week),
    }


def _triangle(shape: Trapezoid) -> tuple[float, float, float]:
    return shape.low, shape.left, shape.high


def _lesson_row(each: Lesson) -> tuple[object, ...]:
    lists = map(SEPARATOR.join, (each.qualified, each.fixed, each.rooms))
    return each.name, each.course, each.semester, each.kind, each.hours, each.group, *lists


def _teacher_row(teacher: Teacher) -> tuple[object, ...]:
    hours, times = teacher.shapes.get(HOURS.name), teacher.shapes.get(TIMES.name)
    load = _triangle(hours) if hours else ("",) * len(LOAD)
    preferred = map(_clock, times.corners) if times else ("",) * len(PREFERRED)
    return teacher.name, *load, *preferred, SEPARATOR.join(teacher.days)


def _clock(hour: float) -> str:
    return "{:02}:{:02}".format(*divmod(round(hour * 60), 60))
