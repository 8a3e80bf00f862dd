"""How far a project's exam timetable has come, and what to do next."""

from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple

from engine.common import counted, fingerprint, listed
from engine.exams.model.problem import Problem
from engine.exams.preferences.criteria import Preferences
from engine.exams.reports.overview import suggested_season
from engine.files.projects.project import Project
from engine.workspace.publishing import last_version


class Standing(Enum):
    DONE = auto()
    OPTIONAL = auto()
    NEEDED = auto()


class Stage(NamedTuple):
    address: str
    """Of the screen on which it is done."""
    title: str
    standing: Standing
    words: str
    """What is there, or else what to do."""


def checklist(project: Project, problem: Problem) -> list[Stage]:
    """In the order of the job. The first that is needed comes next."""
    return [*_inputs(project, problem), _timetable(project, problem), _publishing(project)]


def _inputs(project: Project, problem: Problem) -> Iterator[Stage]:
    students = len(problem.enrolments.students)
    read = [counted(len(problem.exams), "exam"), *_some(students, "student")]
    yield Stage("enrolments", "Files", Standing.DONE, f"{listed(read)}.")
    yield _season(project, problem)
    yield _optional("rooms", "Rooms", _some(len(problem.rooms), "room"), "Exams need no rooms.")
    if problem.stale:
        yield Stage("rules", "Rules", Standing.NEEDED, f"Mend this: {problem.stale[0]}.")
    else:
        yield _optional("rules", "Rules", _some(len(problem.rules), "rule"), "Only clashes count.")
    people = _some(len(problem.people.adjustments), "adjustment")
    people += _some(len(problem.people.invigilators), "invigilator")
    yield _optional("people", "People", people, "Nobody has extra time, and there is no rota.")
    pairs = _some(len(problem.late_pairs), "risky pair")
    yield _optional("possibilities", "Late clashes", pairs, "Past terms would foretell them.")
    own = ["Your own"] * (project.preferences != Preferences())
    yield _optional("preferences", "Preferences", own, "The usual balance is used.")


def _season(project: Project, problem: Problem) -> Stage:
    season = problem.season
    if problem.overlaps:
        return Stage("season", "Season", Standing.NEEDED, f"Mend this: {problem.overlaps[0]}.")
    if not (season.first_day or project.current) and season == suggested_season(problem.enrolments):
        words = f"Give your own dates. Until then it is a guess, of {season.summary}."
        return Stage("season", "Season", Standing.NEEDED, words)
    return Stage("season", "Season", Standing.DONE, f"{season.summary}.")


def _timetable(project: Project, problem: Problem) -> Stage:
    if project.current is None:
        return Stage("timetable", "Timetable", Standing.NEEDED, "Make one. It takes half a minute.")
    score = project.current.result.evaluation
    if project.current.is_stale(problem):
        return Stage("repair", "Timetable", Standing.NEEDED, "Repair it: the inputs have changed.")
    if score and not score.valid:
        return Stage("solve", "Timetable", Standing.NEEDED, "Solve again: it breaks a hard rule.")
    return Stage("timetable", "Timetable", Standing.DONE, "It is up to date with the inputs.")


def _publishing(project: Project) -> Stage:
    if (last := last_version(project)) is None:
        return Stage("download", "Publish", Standing.NEEDED, "Hand it out to students and staff.")
    current = project.current
    timetable = current.result.timetable if current and not current.is_stale(last.problem) else None
    if timetable and fingerprint(last.problem.align(timetable)) == fingerprint(last.timetable):
        return Stage("download", "Publish", Standing.DONE, f"{last.stamp}.")
    words = f"Issue the next version: there are changes since version {last.number}."
    return Stage("download", "Publish", Standing.NEEDED, words)


def _some(number: int, noun: str) -> list[str]:
    return [counted(number, noun)] if number else []


def _optional(address: str, title: str, given: list[str], without: str) -> Stage:
    if given:
        return Stage(address, title, Standing.DONE, f"{listed(given)}.")
    return Stage(address, title, Standing.OPTIONAL, f"Optional. {without}")
