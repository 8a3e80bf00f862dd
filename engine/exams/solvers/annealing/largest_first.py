"""Largest exams first: a descent leaves out each exam until it is about to settle.

While the large exams settle, the small ones are still at random. They take most of the time,
and they join the large ones' chains into one that can never move. Without them, chains are short.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from engine.common import Flags, Floats, Ints
from engine.exams.compiled.hardship_state import HardshipState
from engine.exams.compiled.instance import InstanceArrays, layer_matrix
from engine.search.levels import Level
from engine.search.simd import padded_rows

LEAST_EXAMS = 150
SPARE_PERIODS = 3
"""An exam that the larger ones leave fewer other periods is there from the start."""
FEWEST_A_PERIOD = 1.5
MOST_SHARE = 0.85
"""A level with more of the exams than this is not worth its own tables."""
HARDSHIP_A_PAIR = 0.08
"""The share of a hardship's price that a level charges for two exams in one window."""


def priced_for_levels(instance: InstanceArrays, hardship: HardshipState) -> InstanceArrays | None:
    """The instance with pairs standing in for hardship, or None if it does not suit levels.

    A part of a sum says nothing of a bound on the whole. And where hardship outweighs the pairs,
    a stand-in is too rough.
    """
    exams, periods = instance.barred.shape
    if exams < LEAST_EXAMS or np.isfinite(instance.limit).any():
        return None
    later = np.arange(periods)[:, None]
    near = (hardship.window_start[:periods, None] <= later.T) & (later > later.T)
    own, added = _prices(instance), HARDSHIP_A_PAIR * instance.hardship_units[:, None, None]
    added = added * (near | near.T) * bool(len(hardship.students))
    if instance.weight[:-1] @ (added - own).sum(axis=(1, 2)) > 0:
        return None
    prices = padded_rows(len(instance.period_pair_cost), periods, np.float32)
    prices[:, :periods] = (own + added).reshape(-1, periods)
    return instance._replace(period_pair_cost=prices)


def variation(instance: InstanceArrays) -> Floats:
    """How much each exam's pairs vary in cost over the periods, if its partners are at random."""
    variance = np.zeros(len(instance.barred))
    for layer in range(len(instance.soft_of)):
        weights = instance.weight[:-1] * (instance.layer_of == layer)
        squares = layer_matrix(instance, layer).astype(np.float64).power(2).sum(axis=1)
        variance += squares * np.tensordot(weights, _prices(instance), 1).var()
    return np.sqrt(variance)


def _prices(instance: InstanceArrays) -> Floats:
    """[term, period, period]."""
    periods = instance.barred.shape[1]
    prices = instance.period_pair_cost[:, :periods].astype(np.float64)
    return prices.reshape(len(instance.layer_of), periods, periods)


@dataclass(frozen=True)
class LargestFirst:
    """The levels of a descent. An exam joins by how much its cost varies: its `scale`."""

    apart: sparse.csr_array
    barred: Flags
    scale: Floats
    settling: float
    """An exam is wanted once its scale is so many temperatures."""
    level_of: Callable[[Flags], Level]
    periods_in: Callable[[Any], Ints]

    def __call__(self, solution: Any, temperatures: list[float]) -> list[Level]:
        exams, periods = self.barred.shape
        enough = np.sort(self.scale)[-min(exams, int(FEWEST_A_PERIOD * periods))]
        least = np.minimum(self.settling * np.array(temperatures), enough)
        by_scale = (self.scale < least[:, None]).sum(axis=0)
        joins = self._with_hard_ones(self.periods_in(solution), by_scale)
        masks = (joins <= at for at in range(len(least)))
        parts = [kept for kept in masks if kept.mean() <= MOST_SHARE]
        return [self.level_of(kept) for kept in (*parts, np.ones(exams, np.bool_))]

    def _with_hard_ones(self, period_of: Ints, joins: Ints) -> Ints:
        """Exams that might find no period later on join at once, as a timetable shows."""
        exam, other = self.apart.nonzero()
        while True:
            turn = np.argsort(np.lexsort((-self.scale, joins)))
            earlier, shut = turn[other] < turn[exam], self.barred.copy()
            shut[exam[earlier], period_of[other[earlier]]] = True
            hard = ((~shut).sum(axis=1) <= SPARE_PERIODS) & (joins > 0)
            if not hard.any():
                return joins
            joins = np.where(hard, 0, joins)
