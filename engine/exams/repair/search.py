"""Repair from start to end: a first plan, a smaller one, the proof, and the finish."""

import math
from dataclasses import replace

import numpy as np

from engine.common import Ints, counted
from engine.exams.editing.moves import Desk
from engine.exams.editing.rehousing import as_before
from engine.exams.editing.suggestions import best_moves
from engine.exams.evaluation import ExamResult, evaluate
from engine.exams.feasibility.limits import Limits
from engine.exams.goal import Goal
from engine.exams.problem import Problem
from engine.exams.repair.damage import Damage
from engine.exams.repair.ejection import Ejection
from engine.exams.repair.proof import Proof
from engine.exams.repair.seating import keep_most_rooms
from engine.exams.rules import Kind, Rule
from engine.exams.solve import solve
from engine.exams.solvers.outcome import outcome
from engine.exams.solvers.rooming import find_rooms
from engine.exams.timetable import UNPLACED, Timetable
from engine.search.result import Result, Status
from engine.search.run import Clock, Run

REPAIR = "repair"
USUAL_SECONDS = 5.0
FIRST_STEPS = 30
"""For each block, before the search for a first plan gives way to the annealer."""
PATIENCE = 150
"""Tries without a gain, for each exam moved, before the proof takes over."""


def repair(problem: Problem, before: Timetable, goal: Goal, run: Run) -> ExamResult:
    """The valid timetable in which fewest exams change period, and then fewest change rooms.

    `proven_bound` is a number of exams that must move. The goal only decides where they go.
    """
    problem.check()
    before = before.over(problem.exams)
    if not problem.rooms:
        before = Timetable(problem.exams, before.period_of)
    if evaluate(problem, before).valid:
        return _result(problem, before, before, 0)
    find_rooms(problem, Timetable.of({}))  # Compiled before the clock starts.
    search = _Search(Damage(problem, before), run)
    found = search.best()
    if isinstance(found, Result):
        return replace(found, method=REPAIR, seconds=search.clock.seconds)
    timetable = _finished(search.damage, found, replace(goal, bounds=()), search.clock)
    result = _result(problem, before, timetable, search.proof.least)
    return replace(result, seconds=search.clock.seconds)


class _Search:
    def __init__(self, damage: Damage, run: Run) -> None:
        self.damage, self.run, self.clock = damage, run, Clock(run.stop)
        self.proof = Proof(damage)

    def best(self) -> Ints | ExamResult:
        """The smallest repair found, or why there is none."""
        if not self.damage.allowed.any(axis=1).all():
            return self._impossible()
        ejection = Ejection(self.damage, self.run.seed)
        self._report(None)
        plan = ejection.first(self.clock.stage(0.25), FIRST_STEPS * len(self.damage.blocks))
        if plan is None:
            if Limits(self.damage.problem, Goal()).is_impossible:
                return self._impossible()
            plan = self._proved(None, self.clock.stage(0.25))
        if self.proof.least == math.inf:
            return self._impossible()
        first = self._annealed() if plan is None else plan
        if isinstance(first, Result):
            return first
        self._report(first)
        plan = self._proved(first, self.clock.stage(0.1), rounds=1)
        assert plan is not None
        patience = PATIENCE * self.damage.moved(plan)
        stage, least = self.clock.stage(0.45), int(self.proof.least)
        plan = ejection.improve(plan, least, stage, patience, self._report)
        # The rest of the time is for the finish, which has more to do where there are rooms.
        proved = self._proved(plan, self.clock.stage(0.4 if self.damage.problem.rooms else 0.85))
        return plan if proved is None else proved

    def _proved(self, plan: Ints | None, clock: Clock, rounds: float = math.inf) -> Ints | None:
        """Raise the bound until it meets the plan, or a better plan that turns up on the way."""
        moved = math.inf if plan is None else self.damage.moved(plan)
        while self.proof.least < moved and rounds and not clock.over:
            if (better := self.proof.tighten(clock, moved)) is not None:
                plan, moved = better, self.damage.moved(better)
            rounds -= 1
            self._report(plan)
        return plan

    def _annealed(self) -> Ints | ExamResult:
        """The default method, with a penalty of 1 for each exam away from its old period."""
        problem, before = self.damage.problem, self.damage.before
        rules = [rule for rule in problem.rules if rule.kind is not Kind.PERIOD_PENALTY]
        for period in range(len(problem.season)):
            away = np.flatnonzero((before.period_of != period) & (before.period_of != UNPLACED))
            if exams := tuple(problem.exams[exam] for exam in away):
                rules.append(Rule(Kind.PERIOD_PENALTY, exams, (period + 1,), amount=1))
        run = self.run.quietly(self.clock.rest(0.8))
        result = solve(replace(problem, rules=tuple(rules)), Goal.of("period-penalty"), run, before)
        if result.timetable is None:
            score = evaluate(problem, result.nearest) if result.nearest else None
            return replace(result, evaluation=score)
        plan = self.damage.plan_of(result.timetable)
        for period in np.unique(plan).tolist():
            if self.damage.standing(plan, period):
                codes = (problem.exams[exam] for exam in self.damage.exams_in(plan, period))
                self.damage.learn(plan, period, {e: result.timetable.rooms[e] for e in codes})
        return plan

    def _impossible(self) -> ExamResult:
        reason = Limits(self.damage.problem, Goal()).impossible() or (
            "No timetable keeps every rule, however many exams are moved."
        )
        return Result(Status.IMPOSSIBLE, reason=reason)

    def _report(self, plan: Ints | None) -> None:
        moved = None if plan is None else self.damage.moved(plan)
        self.run.report(self.clock, "Moving as few exams as can be", best=moved)


def _finished(damage: Damage, plan: Ints, goal: Goal, clock: Clock) -> Timetable:
    """Send the exams that move anyway to their best periods, and keep what rooms can be kept."""
    problem, plan = damage.problem, plan.copy()
    stage = clock.stage(0.3 if problem.rooms else 1.0)
    for block in np.flatnonzero(damage.staying[np.arange(len(plan)), plan] == 0):
        if stage.over:
            break
        desk = Desk(problem, damage.timetable(plan), goal)
        moves = best_moves(desk, int(np.argmax(damage.blocks.of_exam == block)))
        for move in (each for each in moves if each.improves and not desk.rehoused(each)):
            trial = damage.plan_of(move.timetable)
            if not any(damage.standing(trial, int(p)) for p in (plan[block], trial[block])):
                plan = trial
                break
    periods = np.unique(plan).tolist() if problem.rooms else []
    for at, period in enumerate(periods):
        if not clock.over:
            keep_most_rooms(damage, plan, period, clock.stage(min(1.0, 3 / (len(periods) - at))))
    return as_before(problem, damage.timetable(plan), damage.before)


def _result(problem: Problem, before: Timetable, after: Timetable, least: float) -> ExamResult:
    checked = outcome(problem, Goal(), after)
    if checked.timetable is None:
        return replace(checked, method=REPAIR)
    moved = int(((before.period_of != after.period_of) & (before.period_of != UNPLACED)).sum())
    proved = moved <= least
    return Result(
        Status.OPTIMAL if proved else Status.VALID,
        after,
        checked.evaluation,
        f"No repair moves fewer than {counted(int(least), 'exam')}." if least else "",
        proven_bound=least,
        method=REPAIR,
        details={"moved": moved},
    )
