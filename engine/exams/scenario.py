"""A result together with the question that it answers."""

from dataclasses import dataclass, replace

from engine.errors import InputError
from engine.exams.evaluation import ExamResult, evaluate
from engine.exams.goal import Goal
from engine.exams.objectives import OBJECTIVES
from engine.exams.problem import Problem
from engine.exams.timetable import Timetable
from engine.search.result import Result, Status


@dataclass(frozen=True, eq=False)
class Scenario:
    """It keeps its own problem, so it can still be shown after the inputs have changed."""

    problem: Problem
    goal: Goal
    result: ExamResult
    name: str = ""

    def is_stale(self, problem: Problem) -> bool:
        return problem.fingerprint != self.problem.fingerprint

    def completed(self) -> "Scenario":
        """Scored again if it lacks an objective, as one stored by an earlier release may."""
        timetable, score = self.result.timetable or self.result.nearest, self.result.evaluation
        if timetable is None or (score and score.values.keys() >= OBJECTIVES.keys()):
            return self
        return replace(
            self, result=replace(self.result, evaluation=evaluate(self.problem, timetable))
        )


def scenario_of(problem: Problem, goal: Goal, timetable: Timetable, method: str) -> Scenario:
    """Refuses a timetable that is not valid. The goal gives up any bound that it passes."""
    score = evaluate(problem, timetable)
    if not score.valid:
        raise InputError(f"that is not allowed: {score.violations[0].message}")
    kept = replace(goal, bounds=tuple(each for each in goal.bounds if each.holds(score.values)))
    timetable = timetable.over(problem.exams)
    return Scenario(problem, kept, Result(Status.VALID, timetable, score, method=method))


def timetable_of(scenario: Scenario) -> Timetable:
    if scenario.result.timetable is None:
        raise InputError("there is no timetable yet")
    return scenario.result.timetable.over(scenario.problem.exams)
