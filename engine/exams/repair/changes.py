"""What differs between two timetables, and which students must be told."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from engine.exams.editing.rehousing import seats_by_room
from engine.exams.problem import Problem
from engine.exams.reports.listings import by_student
from engine.exams.season import Season
from engine.exams.timetable import UNPLACED, Timetable

MOVED, REHOUSED, NEW, DROPPED, ENROLLED = "moved", "new room", "new exam", "dropped", "enrolled"
COLUMNS = ["exam", "change", "old_period", "period", "old_time", "time", "old_room", "room"]


def carried_over(timetable: Timetable, old: Season, new: Season) -> Timetable:
    """The same dates and times in another season. A period that is gone falls outside it."""
    places = old.places_in(new)
    if places == list(range(len(old))):
        return timetable
    renumbered = np.array([*places, len(new), UNPLACED])
    period_of = renumbered[np.minimum(timetable.period_of, len(old))]
    return Timetable(timetable.exams, period_of, timetable.rooms)


@dataclass(frozen=True, eq=False)
class Changes:
    """A timetable and the one that replaces it, each with the problem that it is for."""

    old_problem: Problem
    old: Timetable
    problem: Problem
    new: Timetable

    @cached_property
    def exams(self) -> pd.DataFrame:
        """A row for each exam that changes, those that move first."""
        old, new = self.old.periods, self.new.periods
        rows = [
            (
                exam,
                change,
                str(old.get(exam, "")),
                str(new.get(exam, "")),
                _time(self.old_problem.season, old.get(exam)),
                _time(self.problem.season, new.get(exam)),
                "; ".join(each.room for each in self.old.rooms.get(exam, ())),
                "; ".join(each.room for each in self.new.rooms.get(exam, ())),
            )
            for kind in (MOVED, NEW, REHOUSED, DROPPED)
            for exam, change in self._change_of.items()
            if change == kind
        ]
        table = pd.DataFrame(rows, columns=COLUMNS)
        return table if self.problem.rooms else table.drop(columns=["old_room", "room"])

    @cached_property
    def students(self) -> pd.DataFrame:
        """A row for each student and exam whose time or room is new to them."""
        now = by_student(self.problem, self.new)
        then = by_student(self.old_problem, self.old)
        then = then.reindex(columns=["student", "exam", "room"], fill_value="")
        keys = {"student": object, "exam": object}
        then = then.astype(keys).rename(columns={"room": "old_room"})
        table = now.astype(keys).merge(then, "left", ["student", "exam"], indicator="met")
        change = table["exam"].map(self._change_of).astype(object)
        rehoused = table["room"] != table["old_room"] if self.problem.rooms else False
        table["change"] = np.select(
            [change.isin([MOVED, NEW]), table["met"] == "left_only", rehoused],
            [change, ENROLLED, REHOUSED],
            "",
        )
        details = [name for name in now if name not in ("student", "exam", "department")]
        return table.loc[table["change"] != "", ["student", "exam", "change", *details]]

    def count(self, change: str) -> int:
        return list(self._change_of.values()).count(change)

    @cached_property
    def _change_of(self) -> dict[str, str]:
        was = carried_over(self.old, self.old_problem.season, self.problem.season).periods
        found = {exam: DROPPED for exam in was if exam not in self.problem.enrolments.exam_index}
        in_old_rooms = replace(self.new, rooms=self.old.rooms)
        then, now = (seats_by_room(self.problem, each) for each in (in_old_rooms, self.new))
        for exam, period in self.new.periods.items():
            if was.get(exam) != period:
                found[exam] = MOVED if exam in was else NEW
            elif then.get(exam) != now.get(exam):
                found[exam] = REHOUSED
        return found


def _time(season: Season, period: int | None) -> str:
    return season.label(period - 1) if period and period <= len(season) else ""
