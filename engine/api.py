"""The functions that programs call. Their names and arguments do not change between releases."""

import datetime as dt
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, overload

from engine.courses import solve as courses
from engine.courses.department.solvers.genetic.settings import GeneticSettings
from engine.courses.problem import CourseProblem
from engine.courses.timetable import CourseEvaluation, CourseTimetable
from engine.errors import InputError
from engine.exams import evaluation
from engine.exams import solve as exams
from engine.exams.balance import default_goal
from engine.exams.choice import with_ordering
from engine.exams.evaluation import Evaluation, ExamResult
from engine.exams.front import Front, find_front
from engine.exams.goal import Bound
from engine.exams.problem import Problem
from engine.exams.repair import search as repairs
from engine.exams.season import PERIODS_A_DAY
from engine.exams.timetable import Timetable
from engine.files.courses.calls import check_arguments
from engine.files.courses.exports import Term, course_file
from engine.files.courses.problems import holds_courses, read_courses_at
from engine.files.courses.timetables import read_course_timetable
from engine.files.exams.arrangements import with_arrangements
from engine.files.exams.exports import Publication, writer_for
from engine.files.exams.goals import goal_for
from engine.files.exams.late import with_late_files
from engine.files.exams.problems import read_problem
from engine.files.exams.timetables import read_timetable
from engine.files.reading.hints import Hints, hinted
from engine.files.reading.source import FilePath, Source
from engine.files.writing.paths import save
from engine.fuzzy.orderings import OrderingSettings
from engine.search.result import Result
from engine.search.run import Progress, Run


def read(
    path: FilePath,
    *,
    periods: int | None = None,
    periods_per_day: int = PERIODS_A_DAY,
    calendar: FilePath | None = None,
    rooms: FilePath | None = None,
    durations: FilePath | None = None,
    rules: FilePath | None = None,
    possibilities: FilePath | None = None,
    history: FilePath | Iterable[FilePath] = (),
    layout: str | None = None,
    columns: Mapping[str, str | int | Sequence[str | int]] | None = None,
    statuses: Sequence[str] | None = None,
    sheet: str | None = None,
    header_row: int | None = None,
    encoding: str | None = None,
    date_order: str | None = None,
) -> Any:
    """Read a `Problem` of exams, or a `CourseProblem` from a .tim file, workbook or folder.

    Without `periods` or a `calendar`, exams get a season that is sure to work.
    """
    hints = Hints(encoding, date_order, statuses, layout, columns or {}, sheet, header_row)
    with hinted(path, hints):
        if holds_courses(path):
            check_arguments(read, locals(), courses=True)
            return read_courses_at(path)
        problem = read_problem(
            path, periods=periods, periods_per_day=periods_per_day, calendar=calendar
        )
        problem = with_arrangements(problem, rooms, durations, rules)
        return with_late_files(problem, path, possibilities, history)


def solve(
    problem: Problem | CourseProblem,
    objective: str | Mapping[str, float] | None = None,
    *,
    preferences: FilePath | None = None,
    bounds: Iterable[str] = (),
    method: str | None = None,
    seconds: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    start: Any = None,
    progress: Callable[[Progress], None] | None = None,
    ordering: str | None = None,
    cp: Sequence[float] | None = None,
    without: Iterable[str] = (),
    population: int | None = None,
    scheduler: str | None = None,
) -> Result[Any, Any]:
    """Search for the best timetable by one objective, weights for several, or preferences.

    `preferences` is a preset's name, a table or a project. The default goal is the usual balance.
    `bounds` are like 'F1<=4'. The search takes 30 seconds unless told otherwise, and with
    `iterations` the same seed and workers give the same timetable.
    """
    run = Run.of(seconds, iterations, seed, workers, progress, scheduler)
    check_arguments(solve, locals(), isinstance(problem, CourseProblem))
    settings = OrderingSettings(ordering, None if cp is None else tuple(cp))
    if isinstance(problem, CourseProblem):
        genetic = GeneticSettings.given(without, population)
        return courses.solve(
            problem, run, start, courses.CourseMethod.of(method, settings, genetic)
        )
    chosen = with_ordering(method, settings)
    goal = goal_for(problem, objective, bounds, preferences, method)
    return exams.solve(problem, goal, run, start, chosen)


def front(
    problem: Problem,
    objectives: str | Iterable[str],
    *,
    bounds: Iterable[str] = (),
    method: str | None = None,
    seconds: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    progress: Callable[[Progress], None] | None = None,
    scheduler: str | None = None,
) -> Front:
    """The trade-offs between two to four objectives, and whether they are proved to be all."""
    run = Run.of(seconds, iterations, seed, workers, progress, scheduler)
    return find_front(problem, objectives, map(Bound.parse, bounds), run, method)


def repair(
    problem: Problem,
    timetable: Timetable | FilePath,
    *,
    seconds: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
) -> ExamResult:
    """Make a timetable valid, moving as few exams as can be. At least `proven_bound` must move."""
    if not isinstance(problem, Problem):
        raise InputError("only exam timetables can be repaired")
    if not isinstance(timetable, Timetable):
        timetable = read_timetable(Source.at(timetable), problem, earlier=True)
    if seconds is None and iterations is None:
        seconds = repairs.USUAL_SECONDS
    run = Run.of(seconds, iterations, seed)
    return repairs.repair(problem, timetable, default_goal(problem), run)


@overload
def evaluate(problem: Problem, timetable: Timetable | FilePath) -> Evaluation: ...
@overload
def evaluate(problem: CourseProblem, timetable: CourseTimetable | FilePath) -> CourseEvaluation: ...
def evaluate(problem: Problem | CourseProblem, timetable: Any) -> Evaluation | CourseEvaluation:
    """Score a timetable, or the one in a file, and list the hard rules that it breaks."""
    if isinstance(problem, CourseProblem):
        if not isinstance(timetable, CourseTimetable):
            timetable = read_course_timetable(Source.at(timetable), problem)
        return problem.face.evaluate(timetable)
    if not isinstance(timetable, Timetable):
        timetable = read_timetable(Source.at(timetable), problem)
    return evaluation.evaluate(problem, timetable)


def write(
    problem: Problem | CourseProblem,
    timetable: Any,
    path: FilePath,
    *,
    first_day: dt.date | None = None,
    weeks: int | None = None,
) -> None:
    """Write a valid timetable as .csv, .xlsx, .ics, .html or .sln, by the file's ending."""
    check_arguments(write, locals(), isinstance(problem, CourseProblem))
    if isinstance(problem, CourseProblem):
        save(path, course_file(problem, timetable, path, Term.given(first_day, weeks)))
    else:
        save(path, writer_for(problem, path)(Publication(problem, timetable)))
