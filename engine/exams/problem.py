"""An exam timetabling problem."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property

from engine.common import fingerprint, listed, settle
from engine.errors import InputError
from engine.exams.amounts import whole
from engine.exams.enrolments import Enrolments
from engine.exams.possibilities import Possibilities
from engine.exams.rooms import Room
from engine.exams.rulebook import Rulebook
from engine.exams.rules import FORMS, Kind, Policy, Rule, periods_text
from engine.exams.season import Season


@dataclass(frozen=True, eq=False)
class Problem:
    """Everything that a timetable is made for. A what-if is a `dataclasses.replace` of it.

    Rules outlive the exams, periods and rooms that they name, so that new enrolments or another
    season lose nothing. Until they are mended, `stale` says so and no timetable is valid.
    """

    enrolments: Enrolments
    season: Season
    possibilities: Possibilities = field(default_factory=Possibilities)
    rooms: tuple[Room, ...] = ()
    """Without any, exams need no rooms."""
    durations: dict[str, int] = field(default_factory=dict)
    """Exams' minutes by code, where known."""
    rules: tuple[Rule, ...] = ()
    policy: Policy = field(default_factory=Policy)

    def __post_init__(self) -> None:
        for name, times in Counter(room.name for room in self.rooms).items():
            if times > 1:
                raise InputError(f"room {name} is listed twice")
        minutes = {e: whole(m, f"the minutes of {e}", 1) for e, m in self.durations.items()}
        settle(self, rooms=tuple(self.rooms), durations=minutes, rules=tuple(self.rules))

    @property
    def exams(self) -> tuple[str, ...]:
        return self.enrolments.exams

    @cached_property
    def fingerprint(self) -> str:
        """Equal for problems with equal contents."""
        return fingerprint(self)

    @cached_property
    def late_pairs(self) -> Possibilities:
        """The possibilities of this problem's pairs that could share a period."""
        late = self.possibilities.among(self.attendance)
        if self.attendance is self.enrolments:
            return late
        kept = self.rulebook.paper_of[late.first] != self.rulebook.paper_of[late.second]
        parts = (late.first, late.second, late.no_clash, late.clash)
        return Possibilities(late.exams, *(part[kept] for part in parts))

    @cached_property
    def rulebook(self) -> Rulebook:
        """The rooms and rules as tables over exams, periods and rooms."""
        given = (self.rooms, self.durations, self.rules, self.policy)
        return Rulebook(self.enrolments, self.season, *given)

    @property
    def attendance(self) -> Enrolments:
        """Who sits what: the enrolments, with a student under cross-listed codes counted once."""
        return self.rulebook.attendance

    @cached_property
    def demands(self) -> tuple[str, ...]:
        """What a method must honour besides clashes, such as 'rooms' and 'pin rules'."""
        used = {rule.kind for rule in self.rules}
        in_use = {
            "rooms": self.rooms,
            "durations": self.durations and self.rulebook.too_short.any(),
            **{f"{kind} rules": kind in used for kind in Kind},
            "large exams early": self.policy.large_exams and self.policy.late_periods,
        }
        return tuple(name for name, there in in_use.items() if there)

    @cached_property
    def stale(self) -> tuple[str, ...]:
        """A sentence for each rule or room that names something which is not there."""
        return tuple(self._stale())

    def check(self) -> None:
        """Refuse to go on with stale rules."""
        if self.stale:
            more = f" (and {len(self.stale) - 1} more like it)" if len(self.stale) > 1 else ""
            raise InputError(f"{self.stale[0]}{more}; change or remove it")

    def with_season(self, season: Season) -> "Problem":
        """Rules and closures keep their dates. Those whose date is gone become stale."""
        places = self.season.places_in(season, retimed=True)
        if places == list(range(len(places))):
            return replace(self, season=season)

        def moved(periods: tuple[int, ...]) -> tuple[int, ...]:
            return tuple(
                places[p - 1] + 1 if p <= len(places) else len(season) + 1 for p in periods
            )

        rooms = tuple(replace(room, closed=moved(room.closed)) for room in self.rooms)
        rules = tuple(replace(rule, periods=moved(rule.periods)) for rule in self.rules)
        return replace(self, season=season, rooms=rooms, rules=rules)

    def without_stale(self) -> "Problem":
        """The problem with missing names struck from its rules, and emptied rules dropped."""
        last = len(self.season)
        rooms = (replace(r, closed=tuple(p for p in r.closed if p <= last)) for r in self.rooms)
        rules = filter(None, map(self._trimmed, self.rules))
        return replace(self, rooms=tuple(rooms), rules=tuple(rules))

    def _stale(self) -> Iterator[str]:
        last = len(self.season)
        for rule in self.rules:
            start = f"the rule '{rule}' names"
            if lost := [exam for exam in rule.exams if exam not in self.enrolments.exam_index]:
                yield f"{start} {listed(lost)}, which the enrolments do not have"
            if lost := [room for room in rule.rooms if room not in self.rulebook.room_index]:
                yield f"{start} {listed(lost)}, which the rooms do not have"
            if late := [period for period in rule.periods if period > last]:
                yield f"{start} {periods_text(late)}, but the season has {last}"
        for room in self.rooms:
            if late := [period for period in room.closed if period > last]:
                closed = f"room {room.name} is closed in {periods_text(late)}"
                yield f"{closed}, but the season has {last}"

    def _trimmed(self, rule: Rule) -> Rule | None:
        exams = tuple(exam for exam in rule.exams if exam in self.enrolments.exam_index)
        periods = tuple(period for period in rule.periods if period <= len(self.season))
        rooms = tuple(room for room in rule.rooms if room in self.rulebook.room_index)
        emptied = (rule.exams and not exams) or (rule.periods and not periods)
        too_few = len(exams) < (FORMS[rule.kind].exams or 0) or (rule.rooms and not rooms)
        headless = rule.kind in (Kind.BEFORE, Kind.AFTER) and exams[:1] != rule.exams[:1]
        if emptied or too_few or headless:
            return None
        return replace(rule, exams=exams, periods=periods, rooms=rooms)
