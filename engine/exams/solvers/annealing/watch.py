"""What happens between two rounds of a descent: a report, and the decision to go on."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from engine.common import Floats
from engine.exams.compiled.instance import Terms
from engine.exams.goal import Goal
from engine.exams.model.timetable import Timetable
from engine.search.population import Population
from engine.search.run import Clock, Run

STAGE = "Improving the timetable"
STAGE_OF_BOUNDS = "Looking for a timetable within the bounds"
REPORT_SECONDS = 0.05


@dataclass
class Watch:
    """Reports progress, and says when nothing more is wanted or possible."""

    goal: Goal
    run: Run
    clock: Clock
    first_feasible: bool
    terms: Terms
    population: Population[Any]
    as_timetable: Callable[[Any], Timetable]
    due: float = 0.0

    def __call__(self) -> bool:
        excess, cost = self.population.leader.rank_key
        if (began := self.clock.seconds) >= self.due:
            self._report(acceptable=not (excess or self.first_feasible))
            # Workers wait during a report, so slow ones are made seldom.
            self.due = began + max(REPORT_SECONDS, min(0.5, 100 * (self.clock.seconds - began)))
        return not excess and (self.first_feasible or cost <= 1e-12)

    def _report(self, acceptable: bool) -> None:
        if not acceptable:
            self.run.report(self.clock, STAGE_OF_BOUNDS)
            return
        leader = self.population.leader
        self.run.report(
            self.clock,
            STAGE,
            best=self._value(leader.state.best_units),
            current=self._value(self.population.replicas[0].state.units),
            solution=self.as_timetable(leader.best),
        )

    def _value(self, units: Floats) -> float:
        return self.goal.value(dict.fromkeys(self.goal.weights, 0.0) | self.terms.values(units))
