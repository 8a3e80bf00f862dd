"""Every method that applies, on one problem, each for the same time."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import pandas as pd

from engine.errors import InputError
from engine.exams.evaluation import ExamResult
from engine.exams.goal import Goal
from engine.exams.objectives import relevant_objectives
from engine.exams.problem import Problem
from engine.exams.solve import METHODS, Method, solve
from engine.search.run import Progress, Run


@dataclass(frozen=True)
class Step:
    """When a method's best value changed, and to what."""

    seconds: float
    value: float


@dataclass(frozen=True, eq=False)
class Entry:
    """One method's part in a race: a result, or else why it has none."""

    label: str
    result: ExamResult | None = None
    steps: tuple[Step, ...] = ()
    excuse: str = ""

    @property
    def values(self) -> dict[str, float]:
        """Its timetable's values, if it has a timetable."""
        result = self.result
        return result.evaluation.values if result and result.timetable and result.evaluation else {}


@dataclass(frozen=True, eq=False)
class Race:
    problem_fingerprint: str
    goal: Goal
    seconds: float
    """What each method was allowed."""
    entries: tuple[Entry, ...]

    @property
    def _sole(self) -> str | None:
        """The objective whose value is the goal's, if there is one."""
        return None if self.goal.preferences else self.goal.sole

    @property
    def winners(self) -> list[Entry]:
        """The finishers that share the best value."""
        ranked = self.finishers
        return [entry for entry in ranked if self._rank(entry)[0] == self._rank(ranked[0])[0]]

    def _rank(self, entry: Entry) -> tuple[float, float]:
        return round(self.goal.loss(entry.values), 9), entry.steps[-1].seconds

    @property
    def finishers(self) -> list[Entry]:
        """The entries with a timetable: the best first, and of equals the soonest there."""
        return sorted((entry for entry in self.entries if entry.values), key=self._rank)

    def table(self, problem: Problem) -> pd.DataFrame:
        """A row for each method that ran, with the goal's value and then the other objectives."""
        others = [each for each in relevant_objectives(problem) if each.name != self._sole]
        rows = [
            {
                "method": entry.label,
                "outcome": entry.result.status.capitalize(),
                self.goal.label: self.goal.value(entry.values) if entry.values else math.nan,
                "reached_after_(s)": entry.steps[-1].seconds if entry.values else math.nan,
                "ran_for_(s)": entry.result.seconds,
                **{each.label: entry.values.get(each.name, math.nan) for each in others},
            }
            for entry in dict.fromkeys([*self.finishers, *self.entries])
            if entry.result
        ]
        return pd.DataFrame(rows).round({"reached_after_(s)": 2, "ran_for_(s)": 2})


def runners(problem: Problem, goal: Goal) -> list[Method]:
    """The methods that can honour the problem and the goal."""
    return [method for method in METHODS.values() if not method.objection(problem, goal)]


def race(problem: Problem, goal: Goal, run: Run) -> Race:
    """Run the methods one after another, each from nothing. They share the seconds equally."""
    problem.check()
    starters = runners(problem, goal)
    seconds = run.stop.seconds and run.stop.seconds / max(1, len(starters))
    each = replace(run, stop=replace(run.stop, seconds=seconds))

    def entries() -> Iterator[Entry]:
        for method in METHODS.values():
            if method not in starters:
                yield Entry(method.label, excuse=str(method.objection(problem, goal)))
            elif run.stop.interrupt():
                yield Entry(method.label, excuse="the comparison was stopped before its turn")
            else:
                yield _enter(problem, goal, method, each, starters.index(method), len(starters))

    return Race(problem.fingerprint, goal, seconds or 0.0, tuple(entries()))


def _enter(problem: Problem, goal: Goal, method: Method, run: Run, turn: int, turns: int) -> Entry:
    steps: list[Step] = []

    def note(seconds: float, value: float | None) -> None:
        if value is not None and not (steps and math.isclose(value, steps[-1].value)):
            steps.append(Step(seconds, value))

    def hear(progress: Progress) -> None:
        note(progress.seconds, progress.best)
        seconds = turn * (run.stop.seconds or 0.0) + progress.seconds
        stage, spent = f"{method.label}: {progress.stage}", (turn + progress.spent) / turns
        run.progress(Progress(stage, seconds, spent, progress.best, progress.current))

    try:
        result = solve(problem, goal, replace(run, progress=hear), method=method)
    except InputError as error:
        return Entry(method.label, excuse=str(error))
    entry = Entry(method.label, result)
    note(result.seconds, goal.value(entry.values) if entry.values else None)
    return replace(entry, steps=tuple(steps))
