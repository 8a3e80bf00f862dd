"""The course timetabling files of the Metaheuristics Network: `.tim` and its `.sln`."""

import re
from collections.abc import Iterator
from itertools import islice

import numpy as np

from engine.common import Flags, counted
from engine.courses.enrolment.places import NOWHERE, named, numbered
from engine.courses.enrolment.problem import EnrolmentProblem, Event, Room
from engine.courses.timetable import CourseTimetable
from engine.courses.week import Week
from engine.errors import InputError, located
from engine.files.reading.limits import check_count, check_enrolments
from engine.files.reading.source import Source

DAYS, PERIODS_A_DAY = 5, 9
MOST_DIGITS = 9


class _Numbers:
    """A file's whole numbers, taken in order. How they are split over lines does not matter."""

    def __init__(self, source: Source) -> None:
        self._source, self._words, self._taken = source, source.text.split(), 0

    def take(self, count: int, meaning: str) -> list[int]:
        words = self._next(count, meaning)
        for at, word in enumerate(words, self._taken - count):
            if not word.isdecimal() or len(word) > MOST_DIGITS:
                raise self._error(f"{meaning} must be whole numbers, not '{word[:20]}'", at)
        return list(map(int, words))

    def matrix(self, rows: int, columns: int, meaning: str) -> Flags:
        words = self._next(rows * columns, meaning)
        for at, word in enumerate(words, self._taken - len(words)):
            if word not in ("0", "1"):
                raise self._error(f"{meaning} must be 0 or 1, not '{word[:20]}'", at)
        return np.array([word == "1" for word in words], np.bool_).reshape(rows, columns)

    def finish(self) -> None:
        if extra := len(self._words) - self._taken:
            cause = (
                f"it has {counted(extra, 'number')} more than its first line calls for; "
                "the 2007 format, with availability and precedence, is not supported"
            )
            raise self._error(cause, self._taken)

    def _next(self, count: int, meaning: str) -> list[str]:
        if self._taken + count > len(self._words):
            raise self._error(f"the file ends before {meaning} are complete", len(self._words) - 1)
        self._taken += count
        return self._words[self._taken - count : self._taken]

    def _error(self, cause: str, word: int) -> InputError:
        lines = enumerate(self._source.text.splitlines(), 1)
        rows = (row for row, line in lines for _ in line.split())
        return InputError(cause, self._source.name, next(islice(rows, max(0, word), None), None))


def read_tim(source: Source) -> EnrolmentProblem:
    """Events, rooms, features and students are named by their places in the file, from 1."""
    numbers = _Numbers(source)
    events, rooms, features, students = numbers.take(
        4, "the counts of events, rooms, features and students"
    )
    if not (events and rooms and students):
        raise InputError("there must be at least one event, room and student", source.name, 1)
    check_count("rooms", rooms, source.name, 1)
    check_count("cells", events * (students + features + rooms), source.name, 1)
    seats = numbers.take(rooms, "the rooms' seats")
    attends = numbers.matrix(students, events, "the students' enrolments")
    offered = numbers.matrix(rooms, features, "the rooms' features")
    needed = numbers.matrix(events, features, "the events' features")
    numbers.finish()
    student_of, event_of = np.array(attends.nonzero(), np.int32)
    with located(source.name):
        check_enrolments(events, _names("S", students), student_of)
        return EnrolmentProblem(
            tuple(map(Event, _names("E", events), _features(needed))),
            tuple(map(Room, _names("R", rooms), seats, _features(offered))),
            Week.of(DAYS, PERIODS_A_DAY),
            _names("S", students),
            student_of,
            event_of,
        )


def _names(letter: str, count: int) -> tuple[str, ...]:
    """Padded with zeros, so that they sort in the file's order."""
    return tuple(f"{letter}{at:0{len(str(count))}}" for at in range(1, count + 1))


def _features(marked: Flags) -> Iterator[tuple[str, ...]]:
    names = _names("F", marked.shape[1])
    return (tuple(names[at] for at in np.flatnonzero(row)) for row in marked)


def read_sln(source: Source, problem: EnrolmentProblem) -> CourseTimetable:
    """A line of period and room for each event in order, counted from 0. `-1 -1` is unplaced."""
    places = []
    for row, line in enumerate(source.text.splitlines(), 1):
        if not line.strip():
            continue
        if not (match := re.fullmatch(r"(-1|\d{1,9})\s+(-1|\d{1,9})", line.strip())):
            raise InputError("a line needs a period and a room, as numbers", source.name, row)
        period, room = map(int, match.groups())
        for kind, number, count in (
            ("period", period, len(problem.week)),
            ("room", room, len(problem.rooms)),
        ):
            if number >= count:
                cause = f"there is no {kind} {number}: they count from 0 to {count - 1}"
                raise InputError(cause, source.name, row)
        places.append((period, room))
    if len(places) != len(problem.events):
        events = counted(len(problem.events), "event")
        raise InputError(f"it has {counted(len(places), 'line')} for {events}", source.name)
    period_of, room_of = np.array(places, np.int32).T
    return named(problem, period_of, room_of)


def sln_bytes(problem: EnrolmentProblem, timetable: CourseTimetable) -> bytes:
    places = np.column_stack(numbered(problem, timetable))
    places[(places == NOWHERE).any(axis=1)] = NOWHERE
    return "".join(f"{period} {room}\n" for period, room in places.tolist()).encode()
