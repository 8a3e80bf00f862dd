"""One try at a goal: place every exam within its limits, then anneal its objectives."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from engine.common import Flags, Ints
from engine.exams.feasibility.limits import Limits
from engine.exams.goal import Goal
from engine.exams.layout import Layout
from engine.exams.objectives import OBJECTIVES
from engine.exams.objectives.tariff import value_of
from engine.exams.problem import Problem
from engine.exams.solvers.annealing.landscape import (
    Landscape,
    Terms,
    pair_sums,
    summed_objectives,
    survey,
)
from engine.exams.solvers.annealing.walker import ChainWalker, usual_step
from engine.exams.solvers.colouring import colour
from engine.exams.solvers.rooming import find_rooms
from engine.exams.solvers.ruled.estate import Estate
from engine.exams.solvers.ruled.placer import place_all
from engine.exams.solvers.ruled.scouting import MOST_BLOCKS, scout
from engine.exams.solvers.ruled.strain import new_strain
from engine.exams.solvers.ruled.terrain import SUFFERING, chart
from engine.exams.solvers.ruled.walker import SeatedWalker
from engine.exams.timetable import UNPLACED, Timetable
from engine.search.descent import Descent
from engine.search.dice import Dice
from engine.search.parallel import Crew
from engine.search.population import Population
from engine.search.run import Clock, Run, Stop

STAGE = "Improving the timetable"
STAGE_OF_BOUNDS = "Looking for a timetable within the bounds"
REPORT_SECONDS = 0.05
BRIEF_EFFORT = 100
"""Iterations for each exam."""


def is_plain(problem: Problem, goal: Goal) -> bool:
    """Whether clashes are the only constraint, and the goal needs only pairs of exams."""
    return not problem.demands and len(pair_sums(goal)) == len(summed_objectives(goal))


def attempt(
    limits: Limits, run: Run, clock: Clock, start: Timetable | None = None, *, content: bool = False
) -> Timetable:
    """The best timetable found, which may leave exams out or miss a bound.

    If `content`, the first timetable that keeps every bound will do.
    """
    task = _Attempt(limits, run, clock, start and start.over(limits.problem.exams), content)
    return task.plain() if is_plain(limits.problem, limits.goal) else task.ruled()


def brief_attempt(
    limits: Limits, start: Timetable | None = None, run: Run | None = None
) -> Timetable:
    """A short, repeatable search for a timetable within the limits, or else the fullest."""
    run = run or Run(workers=1)
    stop = Stop(iterations=BRIEF_EFFORT * len(limits.problem.exams), interrupt=run.stop.interrupt)
    return attempt(limits, run.quietly(stop), Clock(stop), start, content=True)


@dataclass(frozen=True)
class _Attempt:
    limits: Limits
    run: Run
    clock: Clock
    start: Timetable | None
    content: bool

    def plain(self) -> Timetable:
        limits, problem, goal = self.limits, self.limits.problem, self.limits.goal
        as_timetable = partial(Timetable, problem.exams)
        wanted = self.start.period_of if self.start else None
        barred = np.zeros((len(problem.exams), len(problem.season)), np.bool_)
        closed = _within(barred, limits.periods, wanted)
        period_of = colour(limits.apart, closed, self.run, self.clock, wanted)
        if (period_of == UNPLACED).any() or len(problem.season) == 1:
            return as_timetable(period_of)
        landscape, terms = survey(problem, goal, limits.apart, barred, pair_sums(goal))
        new_walker = partial(ChainWalker, landscape, terms, period_of)
        return self._descend(landscape, terms, new_walker, period_of, as_timetable)

    def ruled(self) -> Timetable:
        limits, problem, blocks = self.limits, self.limits.problem, self.limits.blocks
        estate = Estate(problem)
        wanted = estate.seats_in(find_rooms(problem, self.start)) if self.start else None
        barred = blocks.barred if blocks.narrowed.all(axis=1).any() else blocks.narrowed
        place = partial(place_all, blocks, barred, limits.periods, estate)
        seats = place(self.run, self.clock, wanted)
        if (seats.period_of == UNPLACED).any():
            return find_rooms(problem, estate.timetable(seats), keep=False)
        landscape, terrain, terms = chart(blocks, barred, estate.papers, limits.goal)
        strain = new_strain(problem, counted=bool(terrain.charges[:, SUFFERING].any()))
        walker_at = partial(SeatedWalker, landscape, terrain, terms, estate, strain)
        if len(blocks) <= MOST_BLOCKS and not self.content:
            step = usual_step(landscape, terms)
            seats = scout(seats, place, walker_at, step, self.run, self.clock)
        new_walker = partial(walker_at, seats)
        return self._tidied(self._descend(landscape, terms, new_walker, seats, estate.timetable))

    def _tidied(self, found: Timetable) -> Timetable:
        """With the cheapest rooms for its periods, as the goal may be silent on splits or rooms."""
        problem, names = self.limits.problem, summed_objectives(self.limits.goal)
        if not problem.rooms:
            return found
        tidied = find_rooms(problem, found, keep=False)
        before, after = (Layout(problem, each) for each in (found, tidied))
        worse = (value_of(OBJECTIVES[n], after) > value_of(OBJECTIVES[n], before) for n in names)
        return found if any(worse) else tidied

    def _descend(
        self,
        landscape: Landscape,
        terms: Terms,
        new_walker: Callable[[Dice], Any],
        first: Any,
        as_timetable: Callable[[Any], Timetable],
    ) -> Timetable:
        with Crew(self.run.workers) as crew:
            population = Population(new_walker, self.run, crew)
            watch = _Watch(self, terms, population, as_timetable)
            step, size = usual_step(landscape, terms), landscape.barred.size
            Descent(population, step, size, self.clock, watch).run(first, self.start is not None)
            return as_timetable(population.leader.best)


def _within(barred: Flags, periods: int, start: Ints | None) -> Flags:
    """Bar all but so many periods: the fullest of `start`, or else the first."""
    held = np.zeros(0, np.int32) if start is None else start[start != UNPLACED]
    size = np.bincount(held, minlength=barred.shape[1])[: barred.shape[1]]
    closed = barred.copy()
    closed[:, np.argsort(-size, kind="stable")[periods:]] = True
    return closed


@dataclass
class _Watch:
    """Reports progress between rounds, and says when nothing more is wanted or possible."""

    task: _Attempt
    terms: Terms
    population: Population[Any]
    as_timetable: Callable[[Any], Timetable]
    due: float = 0.0

    def __call__(self) -> bool:
        excess, cost = self.population.leader.standing
        if (began := self.task.clock.seconds) >= self.due:
            self._report(acceptable=not (excess or self.task.content))
            # Workers wait during a report, so slow ones are made seldom.
            self.due = began + max(
                REPORT_SECONDS, min(0.5, 100 * (self.task.clock.seconds - began))
            )
        return not excess and (self.task.content or cost <= 1e-12)

    def _report(self, acceptable: bool) -> None:
        run, clock, leader = self.task.run, self.task.clock, self.population.leader
        if not acceptable:
            run.report(clock, STAGE_OF_BOUNDS)
            return
        goal, values = self.task.limits.goal, self.terms.values
        run.report(
            clock,
            STAGE,
            best=goal.value(values(leader.state.best_units)),
            current=goal.value(values(self.population.walkers[0].state.units)),
            solution=self.as_timetable(leader.best),
        )
