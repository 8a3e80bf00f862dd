"""The kernels' tables for some of the blocks alone. `kept` marks them, and they are renumbered."""

import numpy as np
from scipy import sparse

from engine.common import Flags, Ints
from engine.exams.compiled.instance import InstanceArrays, layer_matrix, partner_lists
from engine.exams.compiled.side_constraints import SideConstraintArrays
from engine.search.simd import bitsets


def matrix_among(pairs: sparse.csr_array, kept: Flags) -> sparse.csr_array:
    return sparse.csr_array(pairs[kept][:, kept])


def instance_among(
    instance: InstanceArrays, apart: sparse.csr_array, kept: Flags
) -> InstanceArrays:
    """`apart` has the conflicts among the kept blocks, in their new numbers."""
    count = int(kept.sum())
    layers = [matrix_among(layer_matrix(instance, at), kept) for at in range(len(instance.soft_of))]
    partner_start, partners, partner_weight = partner_lists(layers, count)
    return instance._replace(
        conflicts=bitsets(count, count, *apart.nonzero()),
        barred=instance.barred[kept],
        partner_start=partner_start,
        partners=partners,
        partner_weight=partner_weight,
        soft=np.ascontiguousarray(
            instance.soft[np.ix_(np.ones(len(instance.soft), bool), kept, kept)]
        ),
    )


def side_among(side: SideConstraintArrays, kept: Flags) -> SideConstraintArrays:
    """Exams keep their numbers. An order between a kept block and another is left out."""
    owner = _owners(side.order_start)
    between = kept[owner] & kept[side.order[:, 0]]
    order = side.order[between]
    order[:, 0] = np.cumsum(kept)[order[:, 0]] - 1
    return side._replace(
        exam_start=_starts(np.diff(side.exam_start)[kept]),
        exams=side.exams[kept[_owners(side.exam_start)]],
        order_start=_starts(np.bincount(owner[between], minlength=len(kept))[kept]),
        order=order,
        block_period_cost=side.block_period_cost[kept],
    )


def _owners(starts: Ints) -> Ints:
    """For each entry of runs that begin at `starts`, its run."""
    return np.repeat(np.arange(len(starts) - 1, dtype=np.int32), np.diff(starts))


def _starts(lengths: np.ndarray) -> Ints:
    return np.append(0, np.cumsum(lengths)).astype(np.int32)
