"""Everything that a user has entered or made for one timetable."""

from dataclasses import dataclass, field, replace

from engine.common import fingerprint, settle
from engine.courses.scenario import Courses
from engine.exams.editing.history import History
from engine.exams.enrolments import Enrolments
from engine.exams.front import Front
from engine.exams.late.outlook import Outlook
from engine.exams.orderings.study import OrderingStudy
from engine.exams.preferences.criteria import Preferences
from engine.exams.problem import Problem
from engine.exams.race import Race
from engine.exams.repair.records import Repair, Upload
from engine.exams.reports.overview import suggested_season
from engine.exams.scenario import Scenario
from engine.exams.tightening import Tightening


@dataclass(frozen=True, eq=False)
class Project:
    """Immutable, and made only of frozen dataclasses, tuples, dicts, arrays and plain values."""

    name: str = "Untitled"
    problem: Problem | None = None
    current: Scenario | None = None
    """The timetable on show. It is valid for its own problem."""
    failure: Scenario | None = None
    """The last search, if it ended without a timetable."""
    scenarios: tuple[Scenario, ...] = ()
    """Timetables kept for comparison, each under a name of its own."""
    tightenings: tuple[Tightening, ...] = ()
    """The branches on the Tighten screen."""
    front: Front | None = None
    preferences: Preferences = field(default_factory=Preferences)
    outlook: Outlook = field(default_factory=Outlook)
    """What the problem's possibilities are made from."""
    late_enrolments: Enrolments | None = None
    """Those that came after publication, for the Replay screen."""
    orderings: OrderingStudy = field(default_factory=OrderingStudy)
    race: Race | None = None
    """The last comparison on the Methods screen."""
    courses: Courses | None = None
    edits: History = field(default_factory=History)
    """The edits to the current timetable that can be undone and redone."""
    upload: Upload | None = None
    repair: Repair | None = None
    """The last repair, with the timetable that it replaced."""

    def __post_init__(self) -> None:
        if self.problem and self.outlook.blank and len(self.problem.possibilities):
            settle(self, outlook=replace(self.outlook, own=self.problem.possibilities))

    def with_outlook(self, outlook: Outlook) -> "Project":
        problem = self.problem and outlook.applied_to(self.problem)
        return replace(self, outlook=outlook, problem=problem)

    def with_enrolments(self, enrolments: Enrolments) -> "Project":
        """Other inputs stay if the exams are mostly the same; else they begin afresh."""
        if self.problem and self._mostly_has(enrolments):
            problem = replace(self.problem, enrolments=enrolments)
        else:
            problem = Problem(enrolments, suggested_season(enrolments))
        return replace(self, problem=self.outlook.applied_to(problem))

    def would_lose_work_to(self, enrolments: Enrolments) -> bool:
        """Whether these are other exams, and more was done here than to load enrolments."""
        if self.problem is None or self._mostly_has(enrolments):
            return False
        bare = Project(self.name).with_enrolments(self.problem.enrolments)
        return self.current is not None or fingerprint(self) != fingerprint(bare)

    def _mostly_has(self, enrolments: Enrolments) -> bool:
        known = set(self.problem.exams if self.problem else ())
        return 2 * len(known & set(enrolments.exams)) > len(enrolments.exams)

    def with_scenario(self, scenario: Scenario) -> "Project":
        """Show a search's timetable. A search without one leaves the earlier timetable."""
        if scenario.result.timetable is None:
            return replace(self, failure=scenario)
        return replace(self, current=scenario, failure=None)
