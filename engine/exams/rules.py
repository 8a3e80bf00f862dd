"""What an exam office asks of a timetable, in its own codes, names and period numbers."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from engine.common import listed, runs_of, settle
from engine.errors import InputError
from engine.exams.amounts import amount, period_numbers, whole


class Kind(StrEnum):
    """The kinds of rule. Only a period penalty may be broken, at its price."""

    PIN = "pin"
    ALLOW = "allow"
    FORBID = "forbid"
    SAME_PERIOD = "same period"
    DIFFERENT_PERIODS = "different periods"
    BEFORE = "before"
    AFTER = "after"
    CROSS_LISTED = "cross-listed"
    IN_ROOMS = "in rooms"
    ALONE = "alone"
    SEAT_CAP = "seat cap"
    PERIOD_PENALTY = "period penalty"


class Form(NamedTuple):
    """The fewest exams, periods and rooms that a kind of rule names, or None if it takes none."""

    wording: str
    exams: int | None = None
    periods: int | None = None
    rooms: int | None = None
    amount: bool = False


FORMS = {
    Kind.PIN: Form("{exams} must be in {periods}", exams=1, periods=1),
    Kind.ALLOW: Form("{exams} may only be in {periods}", exams=1, periods=1),
    Kind.FORBID: Form("{exams} may not be in {periods}", exams=0, periods=1),
    Kind.SAME_PERIOD: Form("{exams} must be in the same period", exams=2),
    Kind.DIFFERENT_PERIODS: Form("{exams} must be in different periods", exams=2),
    Kind.BEFORE: Form("{first} must be before {others}", exams=2),
    Kind.AFTER: Form("{first} must be after {others}", exams=2),
    Kind.CROSS_LISTED: Form("{exams} are sat as one exam", exams=2),
    Kind.IN_ROOMS: Form("{exams} may only use {rooms}", exams=1, rooms=1),
    Kind.ALONE: Form("{exams} may not share a room", exams=1),
    Kind.SEAT_CAP: Form("at most {amount} may be seated in {periods}", periods=0, amount=True),
    Kind.PERIOD_PENALTY: Form(
        "a penalty of {amount} for {exams} in {periods}", exams=0, periods=1, amount=True
    ),
}


@dataclass(frozen=True)
class Rule:
    """One rule. Periods count from 1. Where `FORMS` lets a list be empty, empty means all.

    `before` and `after` put the first exam before or after each of the others.
    """

    kind: Kind
    exams: tuple[str, ...] = ()
    periods: tuple[int, ...] = ()
    rooms: tuple[str, ...] = ()
    amount: float | None = None
    """The seats of a cap, or the points of a penalty."""

    def __post_init__(self) -> None:
        if self.kind not in FORMS:
            raise InputError(f"there is no rule '{self.kind}'; there are {listed(FORMS, 20)}")
        settle(self, kind=Kind(self.kind), periods=period_numbers(self.periods))
        settle(self, exams=self._names("exam", self.exams), rooms=self._names("room", self.rooms))
        form = FORMS[self.kind]
        self._check_count("exam", self.exams, form.exams)
        self._check_count("period", self.periods, form.periods)
        self._check_count("room", self.rooms, form.rooms)
        if self.kind is Kind.PIN and len(self.periods) > 1:
            raise InputError("the rule 'pin' takes one period; use 'allow' for several")
        if form.amount != (self.amount is not None):
            raise InputError(
                f"the rule '{self.kind}' {'needs an' if form.amount else 'takes no'} amount"
            )
        if self.amount is not None:
            check = whole if self.kind is Kind.SEAT_CAP else amount
            settle(self, amount=float(check(self.amount, f"a {self.kind}")))

    def __str__(self) -> str:
        return FORMS[self.kind].wording.format(
            exams=listed(self.exams) or "any exam",
            first=listed(self.exams[:1]),
            others=listed(self.exams[1:]),
            periods=periods_text(self.periods),
            rooms=f"room{'s' * (len(self.rooms) > 1)} {listed(self.rooms)}",
            amount=f"{self.amount or 0:,.10g}",
        )

    def _names(self, noun: str, names: Sequence[str]) -> tuple[str, ...]:
        if isinstance(names, str) or not all(isinstance(name, str) and name for name in names):
            raise InputError(f"the rule '{self.kind}' needs its {noun}s as a list of names")
        if len(set(names)) < len(names):
            twice = Counter(names).most_common(1)[0][0]
            raise InputError(f"the rule '{self.kind}' names {noun} {twice} twice")
        return tuple(names)

    def _check_count(self, noun: str, given: Sequence[object], fewest: int | None) -> None:
        if fewest is None and given:
            raise InputError(f"the rule '{self.kind}' takes no {noun}s")
        if fewest and len(given) < fewest:
            wanted = f"one {noun}" if fewest == 1 else f"two {noun}s"
            raise InputError(f"the rule '{self.kind}' needs at least {wanted}")


def periods_text(periods: Sequence[int]) -> str:
    """'period 3', 'periods 1–4 and 9', or for none 'any period'."""
    parts = runs_of(periods, "–")
    return f"period{'s' * (len(periods) > 1)} {listed(parts)}" if periods else "any period"


@dataclass(frozen=True)
class Competition:
    """The ITC 2007 weights for a student's pair of exams. With them, its cost is the goal."""

    two_in_a_row: int
    two_in_a_day: int
    period_spread: int

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            whole(value, f"the weight of {name.replace('_', ' ')}")


@dataclass(frozen=True)
class Policy:
    """Settings for the whole season.

    Penalties are in the points of the spread cost: 16 weigh as much as one student with exams in
    consecutive periods.
    """

    most_rooms: int | None = None
    """How many rooms one exam may be split over, if there is a limit."""
    split_penalty: float = 1000.0
    """For each room of an exam after its first."""
    distant_penalty: float = 500.0
    """For each site of an exam after its first."""
    mixed_penalty: float = 20.0
    """For each duration after the first in one room and period."""
    large_exams: int = 0
    """So many of the largest exams pay `large_penalty` in the last `late_periods` periods."""
    late_periods: int = 0
    large_penalty: float = 200.0
    hardship_exams: int = 3
    """So many exams within `hardship_hours` are a hardship."""
    hardship_hours: float = 24.0
    competition: Competition | None = None

    def __post_init__(self) -> None:
        if self.most_rooms is not None:
            settle(self, most_rooms=whole(self.most_rooms, "the most rooms for one exam", 1))
        settle(
            self,
            split_penalty=amount(self.split_penalty, "the penalty for a split"),
            distant_penalty=amount(self.distant_penalty, "the penalty for a split over sites"),
            mixed_penalty=amount(self.mixed_penalty, "the penalty for mixed durations"),
            large_exams=whole(self.large_exams, "the number of large exams"),
            late_periods=whole(self.late_periods, "the number of late periods"),
            large_penalty=amount(self.large_penalty, "the penalty for a large exam sat late"),
            hardship_exams=whole(self.hardship_exams, "the exams of a hardship", 2),
            hardship_hours=amount(self.hardship_hours, "the hours of a hardship", 1),
        )
