"""Every kind of table that goes with exams, besides the enrolments."""

from collections.abc import Sequence
from dataclasses import replace

from engine.exams.model.policy import Policy
from engine.exams.model.problem import Problem
from engine.files.exams import people, possibilities, preferences, seasons, timetables
from engine.files.exams.durations import DURATION_COLUMNS, read_durations
from engine.files.exams.rooms import ROOM_COLUMNS, read_rooms
from engine.files.exams.rules import RULE_COLUMNS, SETTINGS, with_rules
from engine.files.projects.project import Project
from engine.files.reading.columns import Column
from engine.files.reading.kinds import KINDS, TableKind, register_tables
from engine.files.reading.source import Source

__all__ = ["KINDS"]


def _with_rooms(problem: Problem, source: Source) -> Problem:
    given = read_rooms(source, problem.season, problem.exams)
    return replace(problem, rooms=tuple({r.name: r for r in problem.rooms + given}.values()))


def _with_durations(problem: Problem, source: Source) -> Problem:
    return replace(problem, durations=problem.durations | read_durations(source, problem.exams))


def _with_possibilities(problem: Problem, source: Source) -> Problem:
    given = possibilities.read_possibilities(source, problem.enrolments)
    return Project(problem=problem).late_model.with_own(given).applied_to(problem)


def _periods(problem: Problem) -> dict[str, object]:
    return {problem.season.label(at): None for at in range(len(problem.season))}


def _rules(problem: Problem) -> dict[str, object]:
    settings = {word: getattr(problem.policy, name) for word, name in SETTINGS.items()}
    own = {w: value for w, value in settings.items() if value != getattr(Policy(), SETTINGS[w])}
    return dict.fromkeys(map(str, problem.rules)) | own


def _telling(columns: Sequence[Column]) -> list[Column]:
    """Without the aliases that tables of any kind may have, and that so tell nothing."""
    vague = {"id", "name", "staff", "lecturer"}
    return [replace(c, aliases=tuple(a for a in c.aliases if a not in vague)) for c in columns]


register_tables(
    TableKind(
        "calendar",
        "a calendar",
        "A row for each period, with its date, start and end",
        seasons.COLUMNS,
        add=lambda problem, source: problem.with_season(seasons.read_season(source)),
        items=_periods,
        noun="period",
        one_of=(("date", "day", "start"), ("start", "slot", "period")),
        within=("timetable",),
    ),
    TableKind(
        "rooms",
        "a list of rooms",
        "A row for each room, with its seats",
        ROOM_COLUMNS,
        add=_with_rooms,
        clear=lambda problem: replace(problem, rooms=()),
        items=lambda problem: {room.name: room for room in problem.rooms},
        noun="room",
    ),
    TableKind(
        "durations",
        "a list of durations",
        "A row for each exam, with its minutes or hours",
        DURATION_COLUMNS,
        add=_with_durations,
        clear=lambda problem: replace(problem, durations={}),
        items=lambda problem: problem.durations,
        noun="duration",
        within=("timetable", "calendar"),
    ),
    TableKind(
        "rules",
        "a list of rules",
        "A row for each rule or setting",
        RULE_COLUMNS,
        add=with_rules,
        clear=lambda problem: replace(problem, rules=()),
        items=_rules,
        noun="rule",
        entries=lambda problem: problem.rules,
    ),
    TableKind(
        "adjustments",
        "a list of adjustments",
        "A row for each student, with their extra time or room",
        _telling(people.ADJUSTMENT_COLUMNS),
        add=people.with_adjustments,
        clear=lambda problem: people.with_people(problem, adjustments=()),
        items=lambda problem: problem.people.adjustment_of,
        noun="adjustment",
        one_of=(("extra_time", "room", "extra_minutes", "extra_percent"),),
    ),
    TableKind(
        "invigilators",
        "a list of invigilators",
        "A row for each invigilator, with any times at which they are away",
        _telling(people.INVIGILATOR_COLUMNS),
        add=people.with_invigilators,
        clear=lambda problem: people.with_people(problem, invigilators=()),
        items=lambda problem: {each.name: each for each in problem.people.invigilators},
        noun="invigilator",
    ),
    TableKind(
        "examiners",
        "a list of examiners",
        "A row for each examiner with their exams, or for each exam with its examiners",
        _telling(people.EXAMINER_COLUMNS),
        add=people.with_examiners,
        clear=people.without_examiners,
        items=lambda problem: problem.rules_of_person,
        noun="examiner",
        within=("enrolments", "durations", "timetable"),
    ),
    TableKind(
        "names",
        "a list of students' names",
        "A row for each student, with their name",
        _telling(people.NAME_COLUMNS),
        add=people.with_names,
        clear=lambda problem: people.with_people(problem, student_names={}),
        items=lambda problem: problem.people.student_names,
        noun="name",
        one_of=(("name", "surname"),),
        within=("enrolments", "adjustments"),
    ),
    TableKind(
        "timetable",
        "a timetable",
        "A row for each exam, with its date and time, its day and slot, or its period",
        timetables.COLUMNS,
        one_of=(timetables.WHEN,),
    ),
    TableKind(
        "possibilities",
        "a table of possibilities",
        "A row for each pair of exams, with its possibility of a late clash",
        possibilities.COLUMNS,
        add=_with_possibilities,
    ),
    TableKind(
        "preferences", "a table of preferences", "A row for each objective", preferences.COLUMNS
    ),
)
