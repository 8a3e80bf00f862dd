"""A problem and goal as the arrays that the annealer's kernels read."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from engine.common import Flags, Floats, Ints
from engine.exams.goal import Goal
from engine.exams.objectives import ideal
from engine.exams.objectives.robustness import PERIODS_USED
from engine.exams.objectives.terms import PairCost
from engine.search.simd import Bitsets, bitsets, padded_rows

Rows = NDArray[np.float32]
EXACT_IN_FLOAT32 = 2**24
HARD = -1


class InstanceArrays(NamedTuple):
    """What all workers share and none changes.

    A *layer* is one matrix of pair weights, and a *term* is one objective: a layer and its prices.
    Weights are whole numbers, so that sums of them in float32 are exact and never drift.
    """

    conflicts: Bitsets
    """For each exam, those that may not share its period."""
    barred: Flags
    """[exam, period]: the exam may not go there."""
    partner_start: NDArray[np.uint64]
    """[layer * exams + exam]: where the exam's run of `partners` begins."""
    partners: NDArray[np.uint32]
    partner_weight: Rows
    soft_of: Ints
    """Each layer's place in `soft`, or HARD if all its pairs are conflicts."""
    soft: Rows
    """[place, exam, exam]: the weights of layers whose pairs may share a period."""
    layer_of: Ints
    """Each term's layer."""
    period_pair_cost: Rows
    """[term * periods + period, period]."""
    weight: Floats
    """The goal's price for one unit of each term, and last for one period in use."""
    limit: Floats
    """The most units that each term may have, and last the most periods in use."""
    hardship_units: Floats
    """Each term's units for a student in hardship."""


class Terms(NamedTuple):
    """How the kernels' units turn back into objectives: value = offset + unit * units."""

    names: tuple[str, ...]
    unit: Floats
    offset: Floats
    step: Floats
    """About how many units of each term a move of a heavy exam is worth."""
    held: tuple[str, ...] = ()
    """Those whose bounds are never passed, not even on the way."""

    def values(self, units: Floats) -> dict[str, float]:
        return dict(zip(self.names, (self.offset + self.unit * units).tolist(), strict=True))


def build_instance_arrays(
    goal: Goal,
    apart: sparse.csr_array,
    barred: Flags,
    sums: dict[str, PairCost],
    hardship_prices: Sequence[float] = (),
) -> tuple[InstanceArrays, Terms]:
    """Tabulate a goal's `sums`. `apart` marks pairs that may not share a period.

    `barred` may have fewer periods than the season, and the kernels then know only those.
    `hardship_prices` has what each sum charges for a student in hardship, if any does.
    """
    exams, periods = barred.shape
    sources = list(dict.fromkeys(each.weights for each in sums.values()))
    matrices = [source.matrix(exams) for source in sources]
    scales = [_scale(matrix) for matrix in matrices]
    layers = [(matrix * scale).rint() for matrix, scale in zip(matrices, scales, strict=True)]
    layer_of = [sources.index(each.weights) for each in sums.values()]

    period_pair_cost = padded_rows(len(sums) * periods, periods, np.float32)
    for term, each in enumerate(sums.values()):
        prices = each.period_pair_cost[:periods, :periods]
        period_pair_cost[term * periods : (term + 1) * periods, :periods] = prices
    units = [
        1 / (scales[layer] * each.divisor)
        for layer, each in zip(layer_of, sums.values(), strict=True)
    ]
    steps = [
        _step(layers[layer], each.period_pair_cost)
        for layer, each in zip(layer_of, sums.values(), strict=True)
    ]
    hardship_units = np.array(hardship_prices or [0.0] * len(sums)) / units
    for term in np.flatnonzero(hardship_units).tolist():
        steps[term] += hardship_units[term] * math.sqrt(layers[layer_of[term]].sum() / exams) / 8
    terms = Terms(
        (*sums, PERIODS_USED.name),
        np.array([*units, 1.0]),
        np.array([*(ideal(name) for name in sums), 0.0]),
        np.array([*steps, 1.0]),
    )
    limits = np.array([math.inf if (x := goal.limit(n)) is None else x for n in terms.names])
    instance = InstanceArrays(
        bitsets(exams, exams, *apart.nonzero()),
        np.array(barred),
        *partner_lists(layers, exams),
        *_soft_layers(layers, apart),
        np.array(layer_of, np.int32),
        period_pair_cost,
        np.array([goal.weights.get(name, 0.0) for name in terms.names]) * terms.unit,
        (limits - terms.offset) / terms.unit + 1e-6,
        hardship_units,
    )
    return instance, terms


def layer_matrix(instance: InstanceArrays, layer: int) -> sparse.csr_array:
    exams = len(instance.barred)
    starts = instance.partner_start[layer * exams : (layer + 1) * exams + 1].astype(np.int64)
    own = slice(starts[0], starts[-1])
    entries = np.array(instance.partner_weight[own]), instance.partners[own], starts - starts[0]
    return sparse.csr_array(entries, (exams, exams))


def with_links(instance: InstanceArrays, links: sparse.csr_array) -> InstanceArrays:
    """The same, with chains that also follow `links`, which are no hard constraints.

    A layer that has only linked pairs needs no correction inside a chain, as if it were HARD,
    provided that sharing a period costs the same in every period.
    """
    exams, periods = instance.barred.shape
    soft_of, linked = instance.soft_of.copy(), links.astype(np.bool_)
    prices = instance.period_pair_cost.reshape(len(instance.layer_of), periods, -1)
    uneven = np.ptp(prices.diagonal(axis1=1, axis2=2), axis=1) > 0
    for layer in set(range(len(soft_of))) - set(instance.layer_of[uneven].tolist()):
        pairs = layer_matrix(instance, layer)
        if pairs.multiply(linked).count_nonzero() == pairs.nnz:
            soft_of[layer] = HARD
    conflicts = bitsets(exams, exams, *links.nonzero())
    conflicts |= instance.conflicts
    return instance._replace(conflicts=conflicts, soft_of=soft_of)


def _scale(weights: sparse.csr_array) -> float:
    """The least power of ten that makes the weights whole, as far as float32 stays exact."""
    heaviest = weights.sum(axis=1).max()
    scale = 1.0
    while heaviest * scale * 10 < EXACT_IN_FLOAT32:
        if np.allclose(weights.data * scale, np.rint(weights.data * scale), rtol=1e-12, atol=1e-9):
            break
        scale *= 10
    return scale


def _step(weights: sparse.csr_array, period_pair_cost: Floats) -> float:
    """How much the heaviest exam's cost varies over the periods, if its partners are at random."""
    return max(1.0, math.sqrt(weights.power(2).sum(axis=1).max() * period_pair_cost.var()))


def partner_lists(
    layers: Sequence[sparse.csr_array], exams: int
) -> tuple[NDArray[np.uint64], NDArray[np.uint32], Rows]:
    stacked = sparse.vstack([sparse.csr_array((0, exams)), *layers], format="csr")
    stacked.eliminate_zeros()
    return (
        stacked.indptr.astype(np.uint64),
        stacked.indices.astype(np.uint32),
        stacked.data.astype(np.float32),
    )


def _soft_layers(layers: Sequence[sparse.csr_array], apart: sparse.csr_array) -> tuple[Ints, Rows]:
    places = [
        at
        for at, layer in enumerate(layers)
        if layer.multiply(apart).count_nonzero() < layer.count_nonzero()
    ]
    soft_of = np.full(len(layers), HARD, np.int32)
    soft_of[places] = np.arange(len(places))
    soft = np.zeros((len(places), *apart.shape), np.float32)
    for place, at in enumerate(places):
        layers[at].astype(np.float32).toarray(out=soft[place])
    return soft_of, soft
