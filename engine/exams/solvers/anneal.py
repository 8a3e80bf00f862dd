"""`--method anneal`: simulated annealing over Kempe chains, for any goal and any size."""

from dataclasses import replace
from functools import cache

import numpy as np

from engine.exams.enrolments import Enrolments
from engine.exams.evaluation import ExamResult
from engine.exams.feasibility.limits import Limits
from engine.exams.goal import Bound, Goal
from engine.exams.problem import Problem
from engine.exams.rooms import Room
from engine.exams.season import Season
from engine.exams.solvers.attempt import attempt, is_plain
from engine.exams.solvers.colouring import compile_colouring
from engine.exams.solvers.ladder import climb
from engine.exams.solvers.outcome import outcome
from engine.exams.timetable import Timetable
from engine.search.run import Clock, Run, Stop

LENGTHS_TRIED = 6
PREPARING = "Preparing the solver for rooms and rules, which is slow only the first time"


def anneal(problem: Problem, goal: Goal, run: Run, start: Timetable | None = None) -> ExamResult:
    """Search for the best timetable until the run ends or nothing can be better."""
    if not is_plain(problem, goal):
        run.report(Clock(run.stop), PREPARING)
    compile_annealer(problem, goal)
    clock = Clock(run.stop)
    proven = None
    if goal.sole in ("F1", "F2"):
        found, reachable = climb(problem, goal, goal.sole, run, clock, start)
        proven = goal.value({goal.sole: reachable})
    elif "F1" in goal.weights:
        found = _best_length(problem, goal, run, clock, start)
    else:
        found = attempt(Limits(problem, goal), run, clock, start)
    result = outcome(problem, goal, found, proven)
    return replace(result, seconds=clock.seconds, details={"iterations": clock.iterations})


def _best_length(
    problem: Problem, goal: Goal, run: Run, clock: Clock, start: Timetable | None
) -> Timetable:
    """For a sum with F1 in it: anneal within several numbers of periods, and take the best."""
    quiet = run.quietly(run.stop)
    best, _ = climb(problem, goal, "F1", quiet, clock.stage(0.2), start)
    held = outcome(problem, goal, best)
    if not (held.timetable and held.evaluation):
        return attempt(Limits(problem, goal), run, clock, best)
    fewest, least = held.evaluation.values["F1"], goal.value(held.evaluation.values)
    lengths = np.unique(np.linspace(fewest, Limits(problem, goal).periods, LENGTHS_TRIED).round())
    shortest = best
    for at, length in enumerate(lengths):
        within = Limits(problem, replace(goal, bounds=(*goal.bounds, Bound("F1", float(length)))))
        found = attempt(within, quiet, clock.stage(1 / (len(lengths) - at)), shortest)
        tried = outcome(problem, goal, found)
        if tried.timetable and tried.evaluation and goal.value(tried.evaluation.values) < least:
            best, least = found, goal.value(tried.evaluation.values)
        run.report(clock, f"Trying {length:.0f} periods", best=least, solution=best)
    return best


def compile_annealer(problem: Problem | None = None, goal: Goal | None = None) -> None:
    """Compile the kernels that a problem and goal need, or load them from the cache."""
    rehearse(ruled=problem is not None and not is_plain(problem, goal or Goal()))


@cache
def rehearse(ruled: bool) -> None:
    """Solve a problem of two exams, with a room if `ruled`."""
    compile_colouring()
    rooms = (Room("Hall", 1),) * ruled
    problem = Problem(Enrolments.of({"student": ["A", "B"]}), Season.numbered(2), rooms=rooms)
    run = Run(Stop(iterations=1), workers=1)
    attempt(Limits(problem, Goal()), run, Clock(run.stop))
