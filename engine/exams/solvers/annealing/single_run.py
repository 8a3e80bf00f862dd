"""One try at a goal: place every exam within its limits, then anneal its objectives."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
from scipy import sparse

from engine.common import Flags, Ints
from engine.exams.compiled.hardship_state import HardshipState, new_hardship_state
from engine.exams.compiled.instance import InstanceArrays, Terms, build_instance_arrays, with_links
from engine.exams.compiled.linear_cost import linear_cost
from engine.exams.compiled.room_encoding import RoomEncoder, Seats
from engine.exams.compiled.side_constraints import build_side_arrays
from engine.exams.evaluation import evaluate
from engine.exams.feasibility.hard_constraints import HardConstraints
from engine.exams.goal import Bound, Goal
from engine.exams.model.indexed import IndexedTimetable
from engine.exams.model.problem import Problem
from engine.exams.model.timetable import UNPLACED, Timetable
from engine.exams.objectives import OBJECTIVES
from engine.exams.objectives.clashes import CLASHES
from engine.exams.objectives.rest import has_real_rest
from engine.exams.solvers.annealing.clash_start import with_few_clashes
from engine.exams.solvers.annealing.largest_first import priced_for_levels
from engine.exams.solvers.annealing.level import kempe_levels
from engine.exams.solvers.annealing.replica import KempeReplica, usual_step
from engine.exams.solvers.annealing.watch import Watch
from engine.exams.solvers.capacitated.feasibility_search import Placing, place_all
from engine.exams.solvers.capacitated.level import capacitated_levels
from engine.exams.solvers.capacitated.multistart import MOST_BLOCKS, multistart
from engine.exams.solvers.capacitated.replica import CapacitatedReplica
from engine.exams.solvers.colouring import colour
from engine.exams.solvers.rooming import find_rooms
from engine.search.annealing import SimulatedAnnealing
from engine.search.cooling import HOT
from engine.search.levels import Levels
from engine.search.parallel import WorkerPool
from engine.search.population import Population
from engine.search.rng import RngState
from engine.search.run import Clock, Run, Stop

STAGE_OF_CLASHES = "Looking for the fewest clashes"
HOT_WITH_HARDSHIP = 0.25
"""The largest exams decide that cost, and they settle early in a descent."""
HOT_WITH_HARDSHIP_IN_LEVELS = 0.3
HOT_WITH_ROOMS_IN_LEVELS = 0.6
NONE_SHARE, FEWEST_SHARE = 0.1, 0.2
TIDYING_SECONDS = 0.5
"""How long the last tidying of rooms may run past a search's time."""
BRIEF_EFFORT = 100
"""Iterations for each exam."""
NO_SLACK = 1e-3


def is_uncapacitated(problem: Problem, goal: Goal) -> bool:
    """Whether clashes are the only constraint, and the goal needs only pairs and hardship."""
    costs = [linear_cost(problem, name) for name in goal.summed]
    return not problem.side_constraints and all(each.students_only for each in costs)


def construct_and_anneal(
    limits: HardConstraints,
    run: Run,
    clock: Clock,
    start: Timetable | None = None,
    *,
    first_feasible: bool = False,
) -> Timetable:
    """The best timetable found, which may leave exams out or miss a bound.

    If `first_feasible`, the first timetable that keeps every bound will do.
    """
    start = start and limits.problem.align(start)
    warm = start is not None
    if not (limits.forbids_clashes or first_feasible) and CLASHES.name in limits.goal.weights:
        start = _with_fewest_clashes(limits, run, clock, start)
    return _SingleRun(limits, run, clock, start, warm, first_feasible).search()


def _with_fewest_clashes(
    limits: HardConstraints, run: Run, clock: Clock, start: Timetable | None
) -> Timetable | None:
    """A start without clashes, or else with few.

    Which large exams go together is settled early in a descent, and the other objectives would
    settle it in a way that leaves far more clashes than they are worth.
    """
    problem, goal, quiet = limits.problem, limits.goal, run.quietly(run.stop)
    held = evaluate(problem, start) if start else None
    if held and held.valid and not held.values[CLASHES.name]:
        return start
    stepped = tuple(bound for bound in goal.bounds if bound.objective not in goal.summed)
    fewest = Goal({CLASHES.name: 1.0}, stepped)
    none = HardConstraints(problem, replace(fewest, bounds=(*stepped, Bound(CLASHES.name, 0))))
    run.report(clock, STAGE_OF_CLASHES)
    found = None
    if not none.is_impossible:
        found = construct_and_anneal(none, quiet, clock.stage(NONE_SHARE), first_feasible=True)
    if not (found and evaluate(problem, found).valid):
        if goal.sole:
            return start
        task = HardConstraints(problem, fewest), quiet, clock.stage(FEWEST_SHARE), start
        found = _SingleRun(*task, warm=False, first_feasible=False).search()
    score = evaluate(problem, found)
    better = held is None or not held.valid or goal.value(score.values) < goal.value(held.values)
    keeps = held is None or len(goal.missed(score.values)) <= len(goal.missed(held.values))
    return found if score.valid and better and keeps else start


def brief_search(
    limits: HardConstraints, start: Timetable | None = None, run: Run | None = None
) -> Timetable:
    """A short, repeatable search for a timetable within the limits, or else the fullest."""
    run = run or Run(workers=1)
    stop = Stop(iterations=BRIEF_EFFORT * len(limits.problem.exams), interrupt=run.stop.interrupt)
    return construct_and_anneal(limits, run.quietly(stop), Clock(stop), start, first_feasible=True)


@dataclass(frozen=True)
class _SingleRun:
    limits: HardConstraints
    run: Run
    clock: Clock
    start: Timetable | None
    warm: bool
    """Whether the start is worth mending as it is."""
    first_feasible: bool

    def search(self) -> Timetable:
        plain = is_uncapacitated(self.limits.problem, self.limits.goal)
        return self.uncapacitated() if plain else self.capacitated()

    def uncapacitated(self) -> Timetable:
        limits, problem, goal = self.limits, self.limits.problem, self.limits.goal
        as_timetable = partial(Timetable, problem.exams)
        wanted = self.start.period_of if self.start else None
        barred = np.zeros((len(problem.exams), limits.first_periods), np.bool_)
        closed = _within(barred, limits.periods, wanted)
        if not limits.forbids_clashes:
            wanted = with_few_clashes(problem.attendance.shared, closed, wanted, self.run.seed)
        period_of = colour(limits.apart, closed, self.run, self.clock, wanted)
        if (period_of == UNPLACED).any() or limits.first_periods == 1:
            return as_timetable(period_of)
        costs = {name: linear_cost(problem, name) for name in goal.summed}
        sums = {name: cost.pairs for name, cost in costs.items()}
        prices = [cost.hardship_price for cost in costs.values()]
        instance, terms = build_instance_arrays(goal, limits.apart, barred, sums, prices)
        terms, hardship = self._with_held(terms), new_hardship_state(problem, goal.summed)
        linked = self._linked(instance, problem.attendance.shared)
        new_replica = partial(KempeReplica, instance, terms, hardship, period_of, linked=linked)
        levels = self._levels(partial(kempe_levels, limits.apart), instance, terms, hardship)
        with_hardship = HOT_WITH_HARDSHIP_IN_LEVELS if levels else HOT_WITH_HARDSHIP
        hot = with_hardship if len(hardship.students) else HOT
        return self._descend(instance, terms, new_replica, period_of, as_timetable, levels, hot)

    def capacitated(self) -> Timetable:
        limits, problem, blocks = self.limits, self.limits.problem, self.limits.blocks
        encoder = RoomEncoder(problem)
        wanted = encoder.seats_in(find_rooms(problem, self.start)) if self.start else None
        barred = blocks.barred if blocks.narrowed.all(axis=1).any() else blocks.narrowed
        shared = blocks.merged(problem.attendance.shared)
        if not limits.forbids_clashes:
            wanted = self._seats_with_few_clashes(encoder, shared, barred, wanted)
        placing = Placing(blocks, barred, limits.periods, encoder)
        place = partial(place_all, placing)
        seats = place(self.run, self.clock, wanted)
        if (seats.period_of == UNPLACED).any():
            return find_rooms(problem, encoder.timetable(seats), keep=False, over=self._too_late)
        instance, side, terms = build_side_arrays(blocks, barred, encoder.exams, limits.goal)
        terms, hardship = self._with_held(terms), new_hardship_state(problem, limits.goal.summed)
        tables, linked = (instance, side, terms, encoder, hardship), self._linked(instance, shared)
        replica_at = partial(CapacitatedReplica, *tables, linked=linked)
        if len(blocks) <= MOST_BLOCKS and not self.first_feasible:
            step = usual_step(instance, terms)
            seats = multistart(seats, place, replica_at, step, self.run, self.clock)
        levels = self._levels(partial(capacitated_levels, placing, side), instance, terms, hardship)
        hot = HOT_WITH_ROOMS_IN_LEVELS if levels and not len(hardship.students) else HOT
        new_replica = partial(replica_at, seats)
        found = self._descend(instance, terms, new_replica, seats, encoder.timetable, levels, hot)
        return self._tidied(found)

    def _seats_with_few_clashes(
        self, encoder: RoomEncoder, shared: sparse.csr_array, barred: Flags, wanted: Seats | None
    ) -> Seats:
        seats = wanted or encoder.seats_in(Timetable.of({}))
        block_of, given = encoder.exams["block"], np.full(len(barred), UNPLACED, np.int32)
        np.maximum.at(given, block_of, seats.period_of)
        between = sparse.csr_array(sparse.triu(shared, 1) + sparse.tril(shared, -1))
        period_of = with_few_clashes(between, barred, given, self.run.seed)
        return seats._replace(period_of=period_of[block_of])

    def _linked(self, instance: InstanceArrays, shared: sparse.csr_array) -> list[InstanceArrays]:
        """Short chains make and mend clashes. Those along shared students keep them as they are."""
        return [] if self.limits.forbids_clashes else [with_links(instance, shared)]

    def _levels(
        self,
        levels_of: Callable[[InstanceArrays, Terms, HardshipState], Levels],
        instance: InstanceArrays,
        terms: Terms,
        hardship: HardshipState,
    ) -> Levels | None:
        priced = priced_for_levels(instance, hardship) if self.limits.forbids_clashes else None
        return priced and levels_of(priced, terms, new_hardship_state(self.limits.problem))

    def _with_held(self, terms: Terms) -> Terms:
        """A bound that the start only just keeps is held: a search would seldom find a way back."""
        problem, goal = self.limits.problem, self.limits.goal
        if self.start is None or not (has_real_rest(problem) or problem.policy.allow_clashes):
            return terms
        indexed = IndexedTimetable(problem, self.start)
        values = {b.objective: OBJECTIVES[b.objective].value(indexed) for b in goal.bounds}
        if (indexed.period_of == UNPLACED).any() or goal.missed(values):
            return terms
        tight = (b.objective for b in goal.bounds if b.limit - values[b.objective] <= NO_SLACK)
        return terms._replace(held=tuple(tight))

    def _too_late(self) -> bool:
        stop = self.clock.stop
        late = stop.seconds is not None and self.clock.seconds > stop.seconds + TIDYING_SECONDS
        return late or stop.interrupt()

    def _tidied(self, found: Timetable) -> Timetable:
        """With the cheapest rooms for its periods, as the goal may be silent on splits or rooms."""
        problem, names = self.limits.problem, self.limits.goal.summed
        if not problem.rooms or self._too_late():
            return found
        tidied = find_rooms(problem, found, keep=False, over=self._too_late)
        before, after = (IndexedTimetable(problem, each) for each in (found, tidied))
        worse = (OBJECTIVES[n].value(after) > OBJECTIVES[n].value(before) for n in names)
        return found if any(worse) else tidied

    def _descend(
        self,
        instance: InstanceArrays,
        terms: Terms,
        new_replica: Callable[[RngState], Any],
        first: Any,
        as_timetable: Callable[[Any], Timetable],
        levels: Levels | None,
        hot: float,
    ) -> Timetable:
        with WorkerPool(self.run.workers) as pool:
            population = Population(new_replica, self.run, pool)
            task = self.limits.goal, self.run, self.clock, self.first_feasible
            watch = Watch(*task, terms, population, as_timetable)
            step, size = usual_step(instance, terms), instance.barred.size
            annealing = SimulatedAnnealing(population, step, size, self.clock, watch, hot, levels)
            annealing.run(first, self.warm)
            return as_timetable(population.leader.best)


def _within(barred: Flags, periods: int, start: Ints | None) -> Flags:
    """Bar all but so many periods: the fullest of `start`, or else the first."""
    held = np.zeros(0, np.int32) if start is None else start[start != UNPLACED]
    size = np.bincount(held, minlength=barred.shape[1])[: barred.shape[1]]
    closed = barred.copy()
    closed[:, np.argsort(-size, kind="stable")[periods:]] = True
    return closed
