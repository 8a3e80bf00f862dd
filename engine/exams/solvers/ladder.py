"""F1 and F2, which are not sums: ask for a better value as a bound, again and again."""

from bisect import bisect_left
from dataclasses import replace

import numpy as np

from engine.exams.evaluation import evaluate
from engine.exams.feasibility.limits import Limits
from engine.exams.goal import Bound, Goal
from engine.exams.objectives import OBJECTIVES
from engine.exams.problem import Problem
from engine.exams.solvers.attempt import attempt
from engine.exams.timetable import Timetable
from engine.search.run import Clock, Run

RUNG_SHARE = 0.2


def rungs(problem: Problem, objective: str) -> list[float]:
    """The values that F1 or F2 can have, from worst to best."""
    if objective == "F1":
        return list(range(len(problem.season), 0, -1))
    return [float(value) for value in np.union1d(problem.late_pairs.no_clash, [1.0])]


def climb(
    problem: Problem, goal: Goal, objective: str, run: Run, clock: Clock, start: Timetable | None
) -> tuple[Timetable, float]:
    """The best timetable found for F1 or F2 within the goal's bounds, and a value none can beat.

    It bisects the values with a share of the time for each, then gives the rest to the next one.
    """
    values = rungs(problem, objective)

    def limits(rung: int) -> Limits:
        return Limits(problem, Goal({"spread": 1}, (*goal.bounds, Bound(objective, values[rung]))))

    def reached(timetable: Timetable) -> int | None:
        score = evaluate(problem, timetable)
        if not score.valid or goal.missed(score.values):
            return None
        value, stage = goal.value(score.values), f"Improving: {OBJECTIVES[objective].label}"
        run.report(clock, stage, best=value, solution=timetable)
        return values.index(score.values[objective])

    barred = bisect_left(range(len(values)), True, key=lambda at: limits(at).is_impossible)
    top = max(0, barred - 1)
    best = attempt(limits(0), run, clock, start, content=True)
    if (held := reached(best)) is None:
        return best, values[top]
    hope, tries = top, 0
    while held < top and not clock.over:
        tries += 1
        rung = max(held + 1, (held + hope + 1) // 2)
        last = hope <= held + 1
        stage = clock.stage(1.0 if last else RUNG_SHARE)
        found = attempt(
            limits(rung), replace(run, seed=run.seed + tries), stage, best, content=True
        )
        if (better := reached(found)) is not None and better > held:
            best, held = found, better
        elif last:
            break
        else:
            hope = rung - 1
    return best, values[top]
