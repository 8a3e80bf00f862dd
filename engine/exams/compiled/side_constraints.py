"""What rules and linear costs add to instance arrays whose exams are blocks."""

from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy import sparse

from engine.common import Flags, Floats, Ints
from engine.exams.compiled.blocks import Blocks
from engine.exams.compiled.extra_time import too_close
from engine.exams.compiled.instance import InstanceArrays, Terms, build_instance_arrays
from engine.exams.compiled.linear_cost import LinearCost, linear_cost
from engine.exams.compiled.room_state import Records
from engine.exams.goal import Goal
from engine.exams.model.indexed import RoomCounts
from engine.exams.model.pairs import Pairs
from engine.exams.model.problem import Problem


class SideConstraintArrays(NamedTuple):
    """What all workers share and none changes."""

    exam_start: Ints
    exams: Ints
    """Each block's exams, from its `exam_start`."""
    order_start: Ints
    order: Ints
    """Each block's rows of (other block, kind), from rules of order and from extra time."""
    out_of_order: Flags
    """[kind, period, the other's period]: the two may not be so."""
    block_period_cost: Floats
    """[block, period, term]: the units of being there."""
    charges: Floats
    """[term, count]: the units of each room count."""

    def block_periods(self, exam_periods: Ints) -> Ints:
        return exam_periods[self.exams[self.exam_start[:-1]]]


def build_side_arrays(
    blocks: Blocks, barred: Flags, exams: Records, goal: Goal
) -> tuple[InstanceArrays, SideConstraintArrays, Terms]:
    """Tabulate a goal. Each of its objectives that is a sum becomes one term."""
    problem = blocks.problem
    costs = {name: linear_cost(problem, name) for name in goal.summed}

    @cache
    def between_blocks(weights: Pairs) -> Pairs:
        upper = sparse.triu(blocks.merged(weights.matrix(len(problem.exams))), 1).tocoo()
        return Pairs(upper.row, upper.col, upper.data)

    sums = {n: replace(c.pairs, weights=between_blocks(c.pairs.weights)) for n, c in costs.items()}
    prices = [cost.hardship_price for cost in costs.values()]
    instance, terms = build_instance_arrays(goal, blocks.apart, barred, sums, prices)
    block_period_cost = np.zeros((*barred.shape, len(costs)))
    charges = np.zeros((len(costs), len(RoomCounts._fields)))
    for term, cost in enumerate(costs.values()):
        block_period_cost[:, :, term] = _block_period_cost(blocks, cost) / terms.unit[term]
        charges[term] = np.array(cost.rooms) / terms.unit[term]
    terms.step[:-1] += block_period_cost.std(axis=1).max(axis=0) + charges @ _usual_counts(problem)
    counts = np.bincount(exams["block"])
    side = SideConstraintArrays(
        np.cumsum([0, *counts], dtype=np.int32),
        np.argsort(exams["block"], kind="stable").astype(np.int32),
        *_order(blocks),
        block_period_cost,
        charges,
    )
    return instance, side, terms


def _block_period_cost(blocks: Blocks, cost: LinearCost) -> Floats:
    """[block, period]: what its exams pay there, and what the pairs within it cost."""
    within = blocks.merged(cost.weights).diagonal() / 2
    paid = np.outer(within, cost.period_pair_cost.diagonal())
    return paid if cost.exam_period_cost is None else paid + blocks.summed(cost.exam_period_cost)


def _usual_counts(problem: Problem) -> Floats:
    """About how much a move of a heavy exam changes each count."""
    dearest = max((room.penalty for room in problem.rooms), default=0.0)
    several = float(len(problem.rooms) > 1 and problem.policy.most_rooms != 1)
    mixed = float(bool(problem.rooms and problem.durations))
    return np.array([dearest, several, 0.0, mixed])


def _order(blocks: Blocks) -> tuple[Ints, Ints, Flags]:
    """Each kind is followed by the same as the other block sees it."""
    kinds = {each: at for at, each in enumerate(sorted({row[2] for row in blocks.spaced}), 1)}
    tables = [np.tri(len(blocks.problem.season), k=-1, dtype=np.bool_), *map(too_close, kinds)]
    pairs = [(a, b, 0) for a, b in blocks.ordered] + [(a, b, kinds[k]) for a, b, k in blocks.spaced]
    rows = sorted(row for a, b, kind in pairs for row in ((a, b, 2 * kind), (b, a, 2 * kind + 1)))
    table = np.array(rows, np.int32).reshape(-1, 3)
    starts = np.searchsorted(table[:, 0], np.arange(len(blocks) + 1))
    return (
        starts.astype(np.int32),
        table[:, 1:].copy(),
        np.array([t for x in tables for t in (x, x.T)]),
    )
