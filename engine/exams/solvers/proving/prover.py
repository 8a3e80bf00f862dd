"""One objective solved exactly, by whichever model suits. The evaluator checks every answer."""

import math
from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace

from engine.common import Ints, listed
from engine.exams.evaluation import evaluate
from engine.exams.feasibility.limits import Limits
from engine.exams.goal import Bound, Goal
from engine.exams.objectives import OBJECTIVES, ideal
from engine.exams.objectives.shape import PairSum
from engine.exams.problem import Problem
from engine.exams.solvers.closing_up import ANY_ORDER
from engine.exams.solvers.ladder import rungs
from engine.exams.solvers.proving import assignment
from engine.exams.solvers.proving.groups import list_groups
from engine.exams.solvers.proving.partitioning import Partitioning
from engine.exams.timetable import Timetable
from engine.search.programme import Answer, Listener, OutOfTimeError
from engine.search.run import Clock

LEAST_MOVES = 3_000_000


def names_in(goal: Goal) -> list[str]:
    return list(dict.fromkeys([*goal.weights, *(bound.objective for bound in goal.bounds)]))


def beyond_proof(problem: Problem, objectives: Collection[str]) -> str | None:
    """What the models have no place for, if anything."""
    foreign = [
        name
        for name in objectives
        if name not in ANY_ORDER and not isinstance(OBJECTIVES[name].measure, PairSum)
    ]
    foreign += problem.demands
    return f"it has no model of {listed(foreign)}" if foreign else None


def proof_clock(clock: Clock, share: float, likely: bool) -> Clock:
    """A share of what is left. A `likely` proof gets a fair try, however few the iterations."""
    rest = clock.rest(share)
    if likely and rest.iterations is not None:
        rest = replace(rest, iterations=max(rest.iterations, LEAST_MOVES))
    return Clock(rest)


@dataclass(frozen=True)
class Prover:
    """In its answers the solution is each exam's period, and the bound is a value of the goal."""

    problem: Problem
    model: Partitioning | assignment.Assignment

    @classmethod
    def of(cls, limits: Limits, objectives: Collection[str]) -> "Prover | None":
        """For goals of these objectives, within these limits. None if no model can hold them."""
        problem, any_order = limits.problem, set(objectives) <= set(ANY_ORDER)
        if beyond_proof(problem, objectives):
            return None
        if any_order and (members := list_groups(limits.apart)) is not None:
            return cls(problem, Partitioning(problem, members))
        if assignment.fits(problem, objectives):
            return cls(problem, assignment.Assignment(any_order))
        return None

    @property
    def strong(self) -> bool:
        """Whether a proof is likely."""
        return isinstance(self.model, Partitioning)

    def best(self, goal: Goal, start: Ints | None, clock: Clock, hear: Listener) -> Answer:
        """The best for the goal, and no worse than `start`, which must keep its bounds."""
        if goal.sole == "F2":
            return self._climb(goal, start, clock, lambda answer: hear(Answer(answer.solution)))
        return self.cheapest(goal.weights, goal, start, clock, hear)

    def cheapest(
        self,
        weights: Mapping[str, float],
        within: Goal,
        start: Ints | None,
        clock: Clock,
        hear: Listener,
    ) -> Answer:
        """The least weighted sum within a goal's bounds. Without weights any timetable will do."""
        offset = sum(weight * ideal(name) for name, weight in weights.items() if name != "F1")
        known = Answer(start, 0.0)

        def heard(answer: Answer) -> None:
            """Gather the latest timetable and the best bound, in case the proof is cut short."""
            nonlocal known
            solution = known.solution if answer.solution is None else answer.solution
            known = Answer(solution, max(known.bound, answer.bound), answer.proved)
            hear(known._replace(bound=known.bound + offset))

        with suppress(OutOfTimeError):
            heard(self.model.search(weights, Limits(self.problem, within), start, clock, heard))
        # A solver's tolerances can pass a timetable that is just outside a bound, or lose one.
        if known.solution is None or (
            known.bound < math.inf and self._keeps(within, known.solution)
        ):
            return known._replace(bound=known.bound + offset)
        return Answer(start, offset)

    def _keeps(self, goal: Goal, period_of: Ints) -> bool:
        score = evaluate(self.problem, Timetable(self.problem.exams, period_of))
        return score.valid and not goal.missed(score.values)

    def _climb(self, goal: Goal, best: Ints | None, clock: Clock, hear: Listener) -> Answer:
        """F2 by floors: first the next value up, as the start is often the best, then bisection."""
        values = rungs(self.problem, "F2")

        def rung_of(period_of: Ints) -> int:
            return values.index(OBJECTIVES["F2"].measure(self.problem, period_of))

        held, top = -1 if best is None else rung_of(best), len(values) - 1
        rung = held + 1
        while held < top:
            floored = replace(goal, bounds=(*goal.bounds, Bound("F2", values[rung])))
            answer = self.cheapest({}, floored, None, clock, hear)
            if answer.solution is not None:
                best, held = answer.solution, rung_of(answer.solution)
            elif answer.proved:
                top = rung - 1
            else:
                break
            rung = (held + top + 2) // 2
        return Answer(best, values[top] if top >= 0 else math.inf, held >= top)
