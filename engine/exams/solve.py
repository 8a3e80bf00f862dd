"""The one way to an exam timetable, whichever method makes it."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from engine.common import listed
from engine.errors import InputError
from engine.exams.evaluation import ExamResult
from engine.exams.feasibility.limits import Limits
from engine.exams.feasibility.nearest import with_nearest
from engine.exams.goal import Goal
from engine.exams.problem import Problem
from engine.exams.solvers.attempt import brief_attempt
from engine.exams.solvers.exact import exact, exact_then_anneal, objection_to_exact, suits_exact
from engine.exams.solvers.ordering import fuzzy_ordering, ordering_objection
from engine.exams.solvers.outcome import with_partial
from engine.exams.solvers.preferred import anneal_preferred
from engine.exams.solvers.tabu.search import Tabu, objection_to_tabu
from engine.exams.timetable import Timetable
from engine.search.result import Result, Status
from engine.search.run import Run


@dataclass(frozen=True)
class Method:
    """A way to make timetables: its name in commands, its words on screen, and its search."""

    name: str
    label: str
    meaning: str
    search: Callable[[Problem, Goal, Run, Timetable | None], ExamResult]
    objection: Callable[[Problem, Goal], str | None] = lambda problem, goal: None
    """What the method could not honour in this problem or goal, if anything."""


METHODS = {
    method.name: method
    for method in (
        Method(
            "anneal",
            "Annealing",
            "Simulated annealing on all cores. It takes any objective, bound and size.",
            anneal_preferred,
        ),
        Method(
            "tabu",
            "Fuzzy tabu search",
            "Pais and Amaral's search for student comfort, ranked by the preferences.",
            Tabu(),
            objection_to_tabu,
        ),
        Method(
            "exact",
            "Exact",
            "Integer programming. It proves the best F1 to F4 for up to about 40 exams.",
            exact,
            objection_to_exact,
        ),
        Method(
            "fuzzy-ordering",
            "Fuzzy ordering",
            "Asmuni, Burke and Garibaldi's construction: fuzzy rules choose the next exam.",
            fuzzy_ordering,
            ordering_objection,
        ),
    )
}


def method_for(problem: Problem, goal: Goal, wanted: Method | str | None = None) -> Method:
    """The wanted method, if it can honour the problem and goal. By default, the best for them.

    A method with settings of its own is a copy of its entry, with them bound into `search`.
    """
    if isinstance(wanted, str) and wanted not in METHODS:
        raise InputError(f"there is no method '{wanted}' for exams; there are {listed(METHODS)}")
    if not wanted and suits_exact(problem, goal):
        return replace(METHODS["exact"], search=exact_then_anneal)
    method = wanted if isinstance(wanted, Method) else METHODS[wanted or "anneal"]
    if objection := method.objection(problem, goal):
        raise InputError(f"the method {method.name} cannot be used here: {objection}")
    return method


def solve(
    problem: Problem,
    goal: Goal,
    run: Run,
    start: Timetable | None = None,
    method: Method | str | None = None,
) -> ExamResult:
    """The best timetable found, or the reason why there is none."""
    problem.check()
    chosen = method_for(problem, goal, method)
    if reason := Limits(problem, goal).impossible():
        result: ExamResult = Result(Status.IMPOSSIBLE, reason=reason)
    else:
        result = chosen.search(problem, goal, run, start)
    if result.status is Status.IMPOSSIBLE:
        result = with_nearest(problem, goal, result, run, start, _search)
        if result.nearest is None:
            fullest = brief_attempt(Limits(problem, Goal()), start, run)
            result = with_partial(problem, result, fullest)
    return replace(result, method=result.method or chosen.name)


def _search(problem: Problem, goal: Goal, run: Run, start: Timetable | None) -> ExamResult:
    return method_for(problem, goal).search(problem, goal, run, start)
