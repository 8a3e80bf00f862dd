"""One level of a descent with rooms and rules: some of the blocks, with the rest UNPLACED."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from engine.common import Flags
from engine.exams.compiled.hardship_state import HardshipState
from engine.exams.compiled.instance import InstanceArrays, Terms
from engine.exams.compiled.room_encoding import Seats
from engine.exams.compiled.side_constraints import SideConstraintArrays
from engine.exams.compiled.subsets import instance_among, matrix_among, side_among
from engine.exams.solvers.annealing.largest_first import LargestFirst, variation
from engine.exams.solvers.capacitated.feasibility_search import FeasibilitySearch, Placing
from engine.exams.solvers.capacitated.replica import CapacitatedReplica
from engine.search.rng import RngState

SETTLING = 8.0
"""Later than without rooms, since a small exam here also takes seats that a large one wants."""


def capacitated_levels(
    whole: Placing,
    side: SideConstraintArrays,
    instance: InstanceArrays,
    terms: Terms,
    no_hardship: HardshipState,
) -> LargestFirst:
    by_period = side.block_period_cost @ instance.weight[:-1]
    return LargestFirst(
        whole.blocks.apart,
        whole.barred,
        np.hypot(variation(instance), by_period.std(axis=1)),
        SETTLING,
        partial(CapacitatedLevel, whole, side, instance, terms, no_hardship),
        lambda seats: side.block_periods(seats.period_of),
    )


@dataclass(frozen=True)
class CapacitatedLevel:
    whole: Placing
    side: SideConstraintArrays
    instance: InstanceArrays
    terms: Terms
    no_hardship: HardshipState
    kept: Flags

    @property
    def share(self) -> float:
        return float(self.kept.mean())

    def completed(self, solution: Seats, rng: RngState, over: Callable[[], bool]) -> Seats | None:
        search = FeasibilitySearch(self._placing, solution, rng)
        return search.best if search.fill(over) else None

    def replica(self, solution: Seats, rng: RngState) -> CapacitatedReplica:
        tables = (*self._tables, self.terms, self.whole.encoder, self.no_hardship)
        return CapacitatedReplica(*tables, solution, rng)

    @cached_property
    def _placing(self) -> Placing:
        return replace(self.whole, barred=self.whole.barred | ~self.kept[:, None])

    @cached_property
    def _tables(self) -> tuple[InstanceArrays, SideConstraintArrays]:
        apart = matrix_among(self.whole.blocks.apart, self.kept)
        return instance_among(self.instance, apart, self.kept), side_among(self.side, self.kept)
