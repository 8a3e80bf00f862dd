"""The Pareto front: the timetables that cannot gain on one objective without losing on another."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import takewhile

import numpy as np
import pandas as pd

from engine.common import counted, listed
from engine.errors import InputError
from engine.exams.evaluation import ExamResult
from engine.exams.feasibility.limits import Limits
from engine.exams.fronts.aims import aims
from engine.exams.fronts.completing import complete
from engine.exams.fronts.exploring import MOST_POINTS, Explorer
from engine.exams.fronts.finds import Finds
from engine.exams.goal import Bound, Goal
from engine.exams.objectives import OBJECTIVES, objective_named
from engine.exams.problem import Problem
from engine.exams.scenario import Scenario
from engine.exams.solvers.anneal import compile_annealer
from engine.exams.solvers.outcome import outcome
from engine.exams.solvers.proving.prover import Prover, beyond_proof, names_in, proof_clock
from engine.exams.timetable import Timetable
from engine.search.executor import executor
from engine.search.run import Clock, Run

FEWEST_OBJECTIVES, MOST_OBJECTIVES = 2, 4
FRONT_METHODS = ("anneal", "exact")
RUNS_BEFORE_PROOF = 4
"""For each objective."""
KNOWN_SHARE, PROOF_SHARE = 0.5, 0.7
MOST_WEAK_CELLS = 64
"""Exams x periods, up to which the assignment model is worth a try."""
COMPLETE = "The front is complete: it is proved that no other trade-off exists."
BEST_FOUND = "The front is the best found: a longer search may add to it or improve on it."
NONE_EXISTS = "Impossible: the exact search ruled out every timetable."


@dataclass(frozen=True, eq=False)
class Front:
    """`points` are results with timetables, in order of the first objective from its best."""

    problem: Problem
    objectives: tuple[str, ...]
    bounds: tuple[Bound, ...] = ()
    points: tuple[ExamResult, ...] = ()
    complete: bool = False
    """Whether it is proved that no timetable is missing. If so and it is empty, none exists."""
    reason: str = ""
    seconds: float = 0.0

    def table(self) -> pd.DataFrame:
        """A row for each point: its number from 1, and its objectives."""
        rows = [point.evaluation.values for point in self.points if point.evaluation]
        table = pd.DataFrame(rows, columns=list(self.objectives)).round(9)
        table = table.astype({name: int for name in self.objectives if OBJECTIVES[name].whole})
        table.insert(0, "point", np.arange(1, len(table) + 1))
        return table

    def scenario(self, at: int) -> Scenario:
        """A point, with a goal that leads back to it: the first objective within its others."""
        point, (first, *others) = self.points[at], self.objectives
        assert point.evaluation is not None
        held = [Bound(name, point.evaluation.values[name]) for name in others]
        goal = Goal({first: 1.0}, (*self.bounds, *held))
        return Scenario(self.problem, goal, point, f"Point {at + 1}").completed()


def front_objectives(names: str | Iterable[str]) -> tuple[str, ...]:
    """The checked names, given one by one or with commas between."""
    given = [name for name in names.split(",") if name.strip()] if isinstance(names, str) else names
    objectives = tuple(objective_named(name).name for name in given)
    if repeated := {name for name in objectives if objectives.count(name) > 1}:
        raise InputError(f"the objective {min(repeated)} is named twice")
    if not FEWEST_OBJECTIVES <= len(objectives) <= MOST_OBJECTIVES:
        raise InputError(f"a front needs two to four objectives, not {len(objectives)}")
    return objectives


def find_front(
    problem: Problem,
    objectives: str | Iterable[str],
    bounds: Iterable[Bound],
    run: Run,
    method: str | None = None,
    known: Iterable[Timetable] = (),
) -> Front:
    """Anneal towards the front, and prove it complete where that is within reach.

    The `known` timetables join it if they are good enough.
    """
    problem.check()
    finds = Finds(problem, front_objectives(objectives), tuple(bounds))
    limits = Limits(problem, finds.goal({finds.objectives[0]: 1.0}))
    prover = _prover(finds, limits, method)
    empty = Front(problem, finds.objectives, finds.bounds)
    if reason := limits.impossible():
        return replace(empty, complete=True, reason=f"Impossible: {reason}")
    for name in finds.objectives:
        compile_annealer(problem, finds.goal({name: 1.0}))
    with executor(run) as pool:
        clock = Clock(run.stop)
        rescoring = clock.stage(KNOWN_SHARE)
        for timetable in takewhile(lambda _: not rescoring.over, known):
            finds.offer(outcome(problem, Goal(), timetable.over(problem.exams)), "anneal")
        explorer = Explorer(finds, aims(finds, run.seed), pool, run, clock)
        explorer.explore(RUNS_BEFORE_PROOF * len(finds.objectives))
        share = 1.0 if method == "exact" else PROOF_SHARE
        proving = proof_clock(clock, share, likely=prover is not None and prover.strong)
        proved = complete(finds, prover, run, proving, clock)
        if not (proved or clock.over):
            explorer.explore(math.inf)
    finds.archive.thin(MOST_POINTS)
    order = np.lexsort(finds.archive.points.T[::-1])
    return replace(
        empty,
        points=tuple(finds.archive.items[at] for at in order),
        complete=proved,
        reason=_verdict(len(order), proved, explorer.failure),
        seconds=clock.seconds,
    )


def _prover(finds: Finds, limits: Limits, method: str | None) -> Prover | None:
    """By default only a model that is likely to finish. `exact` takes any, and must have one."""
    if method not in (None, *FRONT_METHODS):
        raise InputError(f"there is no method '{method}' for fronts; use {listed(FRONT_METHODS)}")
    problem, names = finds.problem, {*finds.objectives, *names_in(limits.goal)}
    prover = None if method == "anneal" else Prover.of(limits, names)
    if method != "exact":
        tiny = len(problem.exams) * len(problem.season) <= MOST_WEAK_CELLS
        return prover if prover and (prover.strong or tiny) else None
    if prover is None:
        too_large = f"{counted(len(problem.exams), 'exam')} are too many for a proof"
        objection = beyond_proof(problem, names) or too_large
        raise InputError(f"the method exact cannot be used here: {objection}")
    return prover


def _verdict(points: int, proved: bool, failure: str) -> str:
    if points:
        return COMPLETE if proved else BEST_FOUND
    return NONE_EXISTS if proved else f"Not found: {failure}"
