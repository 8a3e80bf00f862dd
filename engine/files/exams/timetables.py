"""Exam timetables that people bring, whoever made them."""

import datetime as dt
import re
from dataclasses import dataclass, field

from engine.common import counted
from engine.errors import InputError, located
from engine.exams.problem import Problem
from engine.exams.season import MOST_PERIODS
from engine.exams.timetable import Seating, Timetable
from engine.files.exams.itc2007 import read_itc_solution
from engine.files.exams.rooms import EXAM_ALIASES
from engine.files.exams.toronto import exam_numbers
from engine.files.reading.names import exam_names, items, room_names
from engine.files.reading.source import SOLUTIONS, Source
from engine.files.reading.tables import Column, Row, read_table

COLUMNS = (
    Column("exam", EXAM_ALIASES, examples=("CS101", "MA101")),
    Column("period", ("slot", "timeslot"), required=False, examples=("1", "2")),
    Column("date", required=False),
    Column("start", ("start time", "time"), required=False),
    Column("room", ("rooms", "venue"), required=False, examples=("Great Hall", "")),
    Column("seats", required=False),
)


def read_timetable(source: Source, problem: Problem, *, earlier: bool = False) -> Timetable:
    """A table, or a benchmark's solution file.

    A timetable from `earlier` may have exams and times that no longer exist: they are noted.
    """
    if source.suffix in SOLUTIONS and problem.rooms:
        return read_itc_solution(source, problem)
    reader = _Reader(problem, earlier)
    if source.suffix in SOLUTIONS:
        for number, exam, at in exam_numbers(source, "its period"):
            with located(source.name, number):
                reader.read(row := Row({"exam": exam, "period": str(at + 1)}))
            for message in row.notes:
                source.note(message, [number])
    else:
        table = read_table(source, COLUMNS, "timetable")
        if not {"period", "date"} & set(table.cells.columns):
            raise InputError("it needs the columns exam and period, or date and start", table.file)
        table.each(reader.read)
    if earlier and not reader.periods:
        raise InputError("it gives no exam of the enrolments a period of the season", source.name)
    return Timetable.of(reader.periods, reader.rooms).over(problem.exams)


@dataclass
class _Reader:
    """Gathers rows. An exam in several rooms may have a row for each."""

    problem: Problem
    earlier: bool
    periods: dict[str, int] = field(default_factory=dict)
    rooms: dict[str, tuple[Seating, ...]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        season = self.problem.season
        self._exams = exam_names(self.problem.exams)
        self._rooms = room_names([room.name for room in self.problem.rooms])
        self._starts: dict[dt.date | None, dict[dt.time, int]] = {}
        for at, period in enumerate(season.periods):
            self._starts.setdefault(season.date(at), {})[period.sitting.start] = at + 1

    def read(self, row: Row) -> None:
        if self.earlier and not self._exams.find(row.text("exam")):
            row.note("skipped: the exam is not in the enrolments")
            return
        exam = self._exams.one(row.text("exam"))
        if (period := self._period(row)) is None:
            return
        if (above := self.periods.setdefault(exam, period)) != period:
            raise InputError(f"exam {exam} is in period {period} here and in {above} above")
        if self.problem.rooms and row.has("room"):
            own = {each.room: each for each in (*self.rooms.get(exam, ()), *self._seatings(row))}
            self.rooms[exam] = tuple(own.values())

    def _period(self, row: Row) -> int | None:
        """The period's number counts, and a date only where there is none."""
        if row.has("period"):
            return row.whole("period", 1, MOST_PERIODS)
        if not row.has("date"):
            row.note("the exam has no period")
            return None
        if self.problem.season.first_day is None:
            raise InputError("a date needs a season with dates; give a calendar, or a period")
        that_day = self._starts.get(date := row.date("date"), {})
        if not row.has("start") and len(that_day) == 1:
            return next(iter(that_day.values()))
        if (period := that_day.get(start := row.time("start"))) is None:
            if not self.earlier:
                raise InputError(f"the season has no period on {date} at {start:%H:%M}")
            row.note("left without a period: the season has none at that time")
        return period

    def _seatings(self, row: Row) -> list[Seating]:
        """A room that is not known is kept, for the evaluator to list and a repair to replace."""
        cell = row.text("room")
        names = [cell] if self._rooms.find(cell) else items(cell)
        seats = items(row.cells.get("seats", ""))
        if seats and (len(seats) != len(names) or not all(map(_is_count, seats))):
            rooms = counted(len(names), "room")
            raise InputError(f"the seats must be a whole number for each room, and it has {rooms}")
        return [
            Seating(self._rooms.find(name) or name, int(seats[at]) if seats else None)
            for at, name in enumerate(names)
        ]


def _is_count(cell: str) -> bool:
    return bool(re.fullmatch(r"[0-9]{1,9}", cell))
