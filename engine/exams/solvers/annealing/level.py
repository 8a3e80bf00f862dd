"""One level of a descent where clashes are the only constraint: some exams, the rest UNPLACED."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
from scipy import sparse

from engine.common import Flags, Floats, Ints
from engine.exams.compiled.hardship_state import HardshipState
from engine.exams.compiled.instance import InstanceArrays, Terms
from engine.exams.compiled.subsets import instance_among, matrix_among
from engine.exams.model.timetable import UNPLACED
from engine.exams.solvers.annealing.largest_first import LargestFirst, variation
from engine.exams.solvers.annealing.replica import KempeReplica
from engine.exams.solvers.colouring import complete
from engine.search.rng import RngState

SETTLING = 4.0
MIDDLING_URGENCY = 10.0


def kempe_levels(
    apart: sparse.csr_array, instance: InstanceArrays, terms: Terms, no_hardship: HardshipState
) -> LargestFirst:
    scale = variation(instance)
    urgency = 1 + MIDDLING_URGENCY * scale / (np.median(scale[scale > 0]) if scale.any() else 1)
    level_of = partial(KempeLevel, apart, instance, terms, no_hardship, urgency)
    return LargestFirst(apart, instance.barred, scale, SETTLING, level_of, np.asarray)


@dataclass(frozen=True)
class KempeLevel:
    apart: sparse.csr_array
    instance: InstanceArrays
    terms: Terms
    no_hardship: HardshipState
    urgency: Floats
    kept: Flags

    @property
    def share(self) -> float:
        return float(self.kept.mean())

    def completed(self, solution: Ints, rng: RngState, over: Callable[[], bool]) -> Ints | None:
        kept, barred = self.kept, self.instance.barred[self.kept]
        found = complete(self._apart, barred, solution[kept], self.urgency[kept], rng, over)
        return None if (found == UNPLACED).any() else _among_all(kept, found)

    def replica(self, solution: Ints, rng: RngState) -> KempeReplica:
        return _PartialReplica(self, solution, rng)

    @cached_property
    def own_instance(self) -> InstanceArrays:
        return instance_among(self.instance, self._apart, self.kept)

    @cached_property
    def _apart(self) -> sparse.csr_array:
        return matrix_among(self.apart, self.kept)


class _PartialReplica(KempeReplica):
    """Its tables know only the level's exams, but it takes and gives timetables of all."""

    def __init__(self, level: KempeLevel, period_of: Ints, rng: RngState) -> None:
        self._kept = kept = level.kept
        super().__init__(level.own_instance, level.terms, level.no_hardship, period_of[kept], rng)

    def set_solution(self, solution: Ints) -> None:
        super().set_solution(solution[self._kept])

    @property
    def current(self) -> Ints:
        return _among_all(self._kept, self.state.period_of)


def _among_all(kept: Flags, periods: Ints) -> Ints:
    period_of = np.full(len(kept), UNPLACED, np.int32)
    period_of[kept] = periods
    return period_of
