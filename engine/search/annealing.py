"""The course of one annealing run: a quick trial, then slow descents at fitted temperatures."""

import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np

from engine.search import cooling
from engine.search.cooling import Cooling, TemperatureCalibration
from engine.search.levels import Level, Levels
from engine.search.population import Population
from engine.search.rng import RngState
from engine.search.run import Clock

ROUND_SECONDS = 0.025
MOST_ROUND_MOVES = 100_000
MOST_ROUND_WORK = 3e9
"""Moves times size. A large problem's moves are slow, and Stop is heard only between rounds."""
LEAST_ROUNDS = 120
SELECTIONS = 25
MOST_REPLICAS_EACH = 24
CALIBRATION_SHARE = 0.04
CALIBRATION_RANGE = 1e4
# Efforts, as multiples of `SimulatedAnnealing.size`:
CALIBRATION_EFFORT = 300
MENDING_EFFORT = 400
REPLICA_EFFORT = 2_000
"""Past this, a second solution gains more than slower cooling of the first."""
COMPLETION_SHARE = 0.25
"""The most of the time left that may go into fitting in the next level."""
LEVEL_EFFORT = 10
"""With less, the levels' tables would take too much of the time."""
LEVEL_ENDS = np.linspace(0.08, 0.8, 10).tolist()
"""The shares of a descent at which it goes on to a larger part of the problem."""


@dataclass
class SimulatedAnnealing:
    """Anneals a population. After each round `watch` is called, and ends the run by saying so."""

    population: Population[Any]
    step: float
    """About how much one large move changes the cost."""
    size: int
    """About how many moves there are to choose from, such as exams x periods."""
    clock: Clock
    watch: Callable[[], bool]
    hot: float = cooling.HOT
    """The share of the fall in cost at which the main descent begins."""
    levels: Levels | None = None
    _moves_a_second: float = field(default=50_000.0, init=False)
    _ended: bool = field(default=False, init=False)

    def run(self, start: Any, warm: bool) -> None:
        """Anneal from `start`. If it is `warm`, first look for better solutions close to it."""
        self._ended = self.watch()
        at_start = self.population.leader.rank_key
        calibration = self._calibrate()
        # A start that even the quick trial beats is not worth the time that mending takes.
        if calibration and warm and self.population.leader.rank_key >= at_start:
            self.population.restart(start, 1)
            self._cool(calibration.cooling(cooling.WARM), self._stage(MENDING_EFFORT))
        if calibration and not (self._ended or self.clock.over):
            self._descend(calibration.cooling(self.hot))

    def _descend(self, schedule: Cooling) -> None:
        effort, stage = self._effort_left(), self.clock.stage()
        solutions = self._through_levels(schedule, stage, effort)
        if not solutions:
            solutions, effort = [self.population.leader.best], self._effort_left()
            stage = self.clock.stage()
        self.population.restart_at(solutions, _replicas_each(effort))
        self._cool(schedule, stage)

    def _through_levels(self, schedule: Cooling, stage: Clock, effort: float) -> list[Any]:
        """Cool ever larger parts. Return whole solutions, or none if it must start again."""
        if self.levels is None or effort < LEVEL_EFFORT:
            return []
        solutions = [self.population.leader.best]
        *parts, whole = self.levels(solutions[0], [schedule.at(end) for end in LEVEL_ENDS])
        if not parts:
            return []
        # A part's moves are both fewer and quicker, so it can have many more replicas.
        each = [_replicas_each(effort / level.share**2) for level in (*parts, whole)]
        for at, end in enumerate(LEVEL_ENDS[: len(parts)]):
            level = parts.pop(0)  # Its tables are let go when it is done.
            if stage.spent >= end:
                continue
            if not (solutions := self._completed(level, solutions, stage)):
                return []
            population = self.population.another(partial(level.replica, solutions[0]))
            population.restart_at(solutions, each[at])
            self._cool(schedule, stage, population, end)
            if self._ended or stage.over:
                return []
            solutions = population.cheapest(each[at + 1])
        return self._completed(whole, solutions, stage)

    def _completed(self, level: Level, solutions: list[Any], stage: Clock) -> list[Any]:
        patience = stage.stage(COMPLETION_SHARE)

        def complete(solution: Any, rng: RngState) -> Any | None:
            return None if stage.over else level.completed(solution, rng, lambda: patience.over)

        return self.population.mended(complete, solutions)

    def _calibrate(self) -> TemperatureCalibration | None:
        """Cool fast through every temperature. This also gives Stop a good solution early."""
        hot = self.step * 2
        wide = Cooling(hot, hot / CALIBRATION_RANGE, hot / CALIBRATION_RANGE / 10)
        stage = self.clock.stage(CALIBRATION_SHARE)
        rounds = list(self._rounds(wide, stage, self.size * CALIBRATION_EFFORT))
        if self._ended or self.clock.over:
            return None
        if len(rounds) < 10:  # too few to draw a curve through
            return TemperatureCalibration([hot, hot / CALIBRATION_RANGE], [1.0, 0.0])
        # The first rounds still melt the start, so the curve begins at the dearest.
        melted = int(np.argmax([cost for _, _, cost in rounds[: len(rounds) // 4]]))
        _, temperatures, costs = zip(*rounds[melted:], strict=True)
        return TemperatureCalibration(temperatures, costs)

    def _cool(
        self, schedule: Cooling, stage: Clock, part: Population[Any] | None = None, end: float = 1.0
    ) -> None:
        population, selections = part or self.population, int(stage.spent * SELECTIONS)
        for spent, _, _ in self._rounds(schedule, stage, part=part):
            if spent * SELECTIONS >= selections + 1:
                selections = int(spent * SELECTIONS)
                population.select()
            if stage.spent >= end:
                return

    def _rounds(
        self,
        schedule: Cooling,
        stage: Clock,
        most_moves: float = np.inf,
        part: Population[Any] | None = None,
    ) -> Iterator[tuple[float, float, float]]:
        """Cool until the stage or the moves are spent; yield the share, temperature and cost."""
        while not (self._ended or stage.over or stage.iterations >= most_moves):
            spent = max(stage.spent, stage.iterations / most_moves)
            moves = max(1, int(min(self._round_moves(stage), most_moves / LEAST_ROUNDS)))
            temperature, began = schedule.at(spent), time.perf_counter()
            cost = (part or self.population).advance(temperature, moves)
            pace = moves / max(1e-6, time.perf_counter() - began)
            self._moves_a_second += (pace - self._moves_a_second) / 4
            stage.count(moves)
            self._ended = self.watch()
            yield spent, temperature, cost

    def _round_moves(self, stage: Clock) -> float:
        most = MOST_ROUND_WORK / max(1, self.size)
        if stage.stop.iterations is not None:
            return min(MOST_ROUND_MOVES, most, stage.stop.iterations / LEAST_ROUNDS)
        seconds = min(ROUND_SECONDS, (stage.stop.seconds or 0.0) / LEAST_ROUNDS)
        return max(min(self.size / 20, most), seconds * self._moves_a_second)

    def _effort_left(self) -> float:
        rest = self.clock.rest()
        if rest.iterations is not None:
            return rest.iterations / self.size
        return (rest.seconds or 0.0) * self._moves_a_second / self.size

    def _stage(self, effort: float) -> Clock:
        """A clock for so much effort."""
        left = max(1e-9, self._effort_left())
        # A remainder too short for a descent of its own goes to this one.
        return self.clock.stage(1.0 if left < 2 * effort else effort / left)


def _replicas_each(effort: float) -> int:
    return int(np.clip(effort / REPLICA_EFFORT, 1, MOST_REPLICAS_EACH))
