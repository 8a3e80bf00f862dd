"""A department's lessons, teachers and rooms, and the week that they must fit."""

import datetime as dt
from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field, replace
from enum import StrEnum
from functools import cached_property

from engine.courses.department.wishes import PERSONAL, Wish, Wishes, wish_named
from engine.courses.week import Week
from engine.errors import InputError
from engine.fuzzy.shapes import Trapezoid
from engine.times import DAY_MINUTES, WEEKDAYS, minute_of

MOST_LESSONS, MOST_TEACHERS, MOST_ROOMS = 10_000, 4_000, 1_000
USUAL_WEEK = Week(WEEKDAYS[:5], tuple(map(dt.time, range(8, 18))))


class Kind(StrEnum):
    """Of a lesson, and of the rooms that it may use unless it names its own."""

    THEORY = "theory"
    LABORATORY = "laboratory"


@dataclass(frozen=True)
class Lesson:
    """One weekly meeting. An hour is one period."""

    name: str
    course: str
    semester: str
    kind: Kind = Kind.THEORY
    hours: int = 1
    group: str = ""
    """The laboratory group that attends. Without one, the whole semester does."""
    qualified: tuple[str, ...] = ()
    fixed: tuple[str, ...] = ()
    """Teachers who must teach it. Any other place is filled from those `qualified`."""
    rooms: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if self.hours < 1:
            raise InputError(f"{self.name} must last at least one hour")
        if self.group and self.kind is Kind.THEORY:
            raise InputError(f"{self.name} is theory, which the whole semester attends: no group")
        if len(self.fixed) > self.staff:
            cause = f"{self.name} is {self.kind}, so it takes {self.staff}, not {len(self.fixed)}"
            raise InputError(f"too many fixed teachers: {cause}")
        for noun, names in (
            ("teacher", self.qualified),
            ("teacher", self.fixed),
            ("room", self.rooms),
        ):
            check_distinct(noun, names)

    @property
    def staff(self) -> int:
        """How many teachers it needs."""
        return 2 if self.kind is Kind.LABORATORY else 1

    @property
    def choices(self) -> tuple[str, ...]:
        """The teachers who may fill its places that are not fixed."""
        return tuple(name for name in self.qualified if name not in self.fixed)

    def check_names(self, teachers: Collection[str], rooms: Collection[str]) -> None:
        for noun, given, known in (
            ("teacher", self.qualified + self.fixed, teachers),
            ("room", self.rooms, rooms),
        ):
            if unknown := [name for name in given if name not in known]:
                raise InputError(
                    f"{self.name} names '{unknown[0]}', which is not among the {noun}s"
                )


@dataclass(frozen=True)
class Teacher:
    name: str
    shapes: dict[str, Trapezoid] = field(default_factory=dict)
    """Their own shapes by wish, in place of the department's."""
    days: tuple[str, ...] = ()
    """The days on which they prefer to teach. Without any, all suit."""

    def __post_init__(self) -> None:
        for name, shape in self.shapes.items():
            if (wish := wish_named(name)) not in PERSONAL:
                raise InputError(f"{name} has one shape for the whole department")
            wish.check(shape)
        _check_days(self.days)


@dataclass(frozen=True)
class Closure:
    """A time at which a room cannot be used. An `end` at 00:00 is the end of the day."""

    day: str
    start: dt.time = dt.time(0)
    end: dt.time = dt.time(0)

    def __post_init__(self) -> None:
        _check_days([self.day])
        if self._last_minute <= minute_of(self.start):
            raise InputError(f"the closure from {self.start:%H:%M} must end after it starts")

    @property
    def _last_minute(self) -> int:
        return minute_of(self.end) or DAY_MINUTES

    def covers(self, week: Week, period: int) -> bool:
        begins = minute_of(week.start(period))
        overlaps = minute_of(self.start) < begins + week.minutes and begins < self._last_minute
        return overlaps and week.day(period) == self.day


@dataclass(frozen=True)
class Room:
    name: str
    kind: Kind = Kind.THEORY
    building: str = ""
    closures: tuple[Closure, ...] = ()


@dataclass(frozen=True)
class Walk:
    """The minutes between two rooms or buildings, either way. Some people walk faster."""

    origin: str
    destination: str
    minutes: Trapezoid

    def __post_init__(self) -> None:
        if self.minutes.low < 0:
            raise InputError("a walk cannot take less than 0 minutes")

    def check_names(self, rooms: Iterable[Room]) -> None:
        places = {place for room in rooms for place in (room.name, room.building) if place}
        for place in (self.origin, self.destination):
            if place not in places:
                raise InputError(f"there is no room or building '{place}'")


@dataclass(frozen=True, eq=False)
class Department:
    """Everything that a department's timetable is made for."""

    lessons: tuple[Lesson, ...]
    teachers: tuple[Teacher, ...]
    rooms: tuple[Room, ...]
    week: Week
    walks: tuple[Walk, ...] = ()
    wishes: Wishes = field(default_factory=Wishes)

    def __post_init__(self) -> None:
        for noun, names, most in (
            ("lesson", [each.name for each in self.lessons], MOST_LESSONS),
            ("teacher", [each.name for each in self.teachers], MOST_TEACHERS),
            ("room", [each.name for each in self.rooms], MOST_ROOMS),
        ):
            if not 1 <= len(names) <= most:
                raise InputError(f"there must be from 1 to {most:,} {noun}s, not {len(names):,}")
            check_distinct(noun, names)
        for lesson in self.lessons:
            lesson.check_names(self.teacher, self.room)
        for walk in self.walks:
            walk.check_names(self.rooms)

    @cached_property
    def lesson(self) -> dict[str, Lesson]:
        return {each.name: each for each in self.lessons}

    @cached_property
    def teacher(self) -> dict[str, Teacher]:
        return {each.name: each for each in self.teachers}

    @cached_property
    def room(self) -> dict[str, Room]:
        return {each.name: each for each in self.rooms}

    @cached_property
    def groups(self) -> dict[str, tuple[str, ...]]:
        """Each semester's laboratory groups. A semester without any is one group, named ''."""
        named: dict[str, set[str]] = {}
        for lesson in self.lessons:
            named.setdefault(lesson.semester, set()).add(lesson.group)
        return {semester: tuple(sorted(own - {""})) or ("",) for semester, own in named.items()}

    @cached_property
    def classes(self) -> list[list[Lesson]]:
        """The lessons that are meetings of one class: same course, kind and students."""
        found: dict[tuple[str, ...], list[Lesson]] = {}
        for each in self.lessons:
            found.setdefault((each.course, each.kind, each.semester, each.group), []).append(each)
        return list(found.values())

    @cached_property
    def closed(self) -> dict[str, set[int]]:
        """The periods in which each room cannot be used."""
        periods = range(len(self.week))
        return {
            room.name: {
                at for each in room.closures for at in periods if each.covers(self.week, at)
            }
            for room in self.rooms
        }

    def attending(self, lesson: Lesson) -> list[tuple[str, str]]:
        """The semester and group of all who attend a lesson."""
        groups = (lesson.group,) if lesson.group else self.groups[lesson.semester]
        return [(lesson.semester, group) for group in groups]

    def rooms_for(self, lesson: Lesson) -> tuple[str, ...]:
        return lesson.rooms or tuple(room.name for room in self.rooms if room.kind is lesson.kind)

    def shape(self, wish: Wish, teacher: str | None = None) -> Trapezoid:
        own = {} if teacher is None else self.teacher[teacher].shapes
        return own.get(wish.name, self.wishes.shapes[wish.name])

    def walk(self, origin: str, destination: str) -> Trapezoid | None:
        """The minutes between two rooms, if known. A row for a room outranks its building's."""
        if origin == destination:
            return None
        for start in (origin, self.room[origin].building):
            for end in (destination, self.room[destination].building):
                if minutes := self._minutes.get(frozenset((start, end))):
                    return minutes
        return None

    def with_teacher(self, teacher: Teacher) -> "Department":
        """A copy with another version of the teacher of that name."""
        return replace(self, teachers=tuple((self.teacher | {teacher.name: teacher}).values()))

    @cached_property
    def _minutes(self) -> dict[frozenset[str], Trapezoid]:
        return {frozenset((each.origin, each.destination)): each.minutes for each in self.walks}


def group_label(semester: str, group: str) -> str:
    return f"{semester}, group {group}" if group else semester


def check_distinct(noun: str, names: Iterable[str]) -> None:
    if twice := [name for name, count in Counter(names).items() if count > 1]:
        raise InputError(f"the {noun} {twice[0]} is listed twice")


def _check_days(days: Iterable[str]) -> None:
    if unknown := [day for day in days if day not in WEEKDAYS]:
        raise InputError(f"'{unknown[0]}' is not a day of the week")
