"""A first clash-free timetable: saturation degree, then tabu search on what it left out."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy import sparse

from engine.common import Flags, Floats, Ints
from engine.exams.model.timetable import UNPLACED
from engine.search.compiled import inner, kernel
from engine.search.parallel import WorkerPool
from engine.search.rng import RngState, new_rng, randint
from engine.search.run import Clock, Run

STEPS_A_ROUND = 2_000
COMPLETING_ROUNDS = 20
"""Each has a step for every exam."""
STAGE = "Looking for a timetable without clashes"


class Colouring(NamedTuple):
    """A timetable without clashes, in which some exams may still wait for a period."""

    neighbour_start: Ints
    neighbours: Ints
    barred: Flags
    period_of: Ints
    blocking: np.ndarray
    """[exam, period]: the summed `urgency` of the exam's neighbours in that period."""
    urgency: np.ndarray
    """Grows while an exam waits, so that the hard ones end up pushing the easy ones out."""
    tabu_until: np.ndarray
    waiting: Ints
    counts: np.ndarray
    """The exams waiting, the fewest that ever were, and the steps taken."""
    best_period_of: Ints
    rng: RngState


WAITING, FEWEST, STEPS = range(3)


@inner
def _block(state: Colouring, exam: int, period: int, amount: int) -> None:
    for at in range(state.neighbour_start[exam], state.neighbour_start[exam + 1]):
        state.blocking[state.neighbours[at], period] += amount


@inner
def _first_free(state: Colouring, exam: int) -> int:
    for period in range(state.barred.shape[1]):
        if not (state.barred[exam, period] or state.blocking[exam, period]):
            return period
    return UNPLACED


@inner
def _place_counting(state: Colouring, exam: int, period: int, free: Ints) -> None:
    for at in range(state.neighbour_start[exam], state.neighbour_start[exam + 1]):
        other = state.neighbours[at]
        free[other] -= not (state.barred[other, period] or state.blocking[other, period])
    state.period_of[exam] = period
    _block(state, exam, period, 1)


@kernel
def _construct(state: Colouring, wanted: Ints, order: Ints, free: Ints) -> None:
    """Keep what can be kept of `wanted`; then place the exam with the fewest free periods next.

    This is Brélaz's saturation-degree rule (1979). Ties go to the earlier exam in `order`.
    """
    for exam in order:
        period = wanted[exam]
        if period >= 0 and not (state.barred[exam, period] or state.blocking[exam, period]):
            _place_counting(state, exam, period, free)
    while True:
        next_exam = -1
        for exam in order:
            if state.period_of[exam] == UNPLACED and free[exam] > 0:  # noqa: SIM102
                if next_exam < 0 or free[exam] < free[next_exam]:
                    next_exam = exam
        if next_exam < 0:
            return
        _place_counting(state, next_exam, _first_free(state, next_exam), free)


@inner
def _cheapest_entry(state: Colouring) -> tuple[int, int]:
    """The waiting exam (by its place in the queue) and period that gain the most urgency."""
    best_at = best_period = -1
    least, ties = 0, 0
    for at in range(state.counts[WAITING]):
        exam = state.waiting[at]
        for period in range(state.barred.shape[1]):
            blocking = state.blocking[exam, period]
            tabu = blocking > 0 and state.tabu_until[exam, period] > state.counts[STEPS]
            loss = blocking - state.urgency[exam]
            if tabu or state.barred[exam, period] or (ties and loss > least):
                continue
            ties = ties + 1 if ties and loss == least else 1
            least = loss
            if randint(state.rng, ties) == 0:
                best_at, best_period = at, period
    return best_at, best_period


@inner
def _enter(state: Colouring, place_in_queue: int, period: int) -> None:
    """Place a waiting exam. Its neighbours there leave, and may not return for a while."""
    exam = state.waiting[place_in_queue]
    state.counts[WAITING] -= 1
    state.waiting[place_in_queue] = state.waiting[state.counts[WAITING]]
    for at in range(state.neighbour_start[exam], state.neighbour_start[exam + 1]):
        other = state.neighbours[at]
        if state.period_of[other] == period:
            state.period_of[other] = UNPLACED
            _block(state, other, period, -state.urgency[other])
            state.waiting[state.counts[WAITING]] = other
            state.counts[WAITING] += 1
            tenure = randint(state.rng, 10) + state.counts[WAITING] * 6 // 10
            state.tabu_until[other, period] = state.counts[STEPS] + 1 + tenure
    state.period_of[exam] = period
    _block(state, exam, period, state.urgency[exam])


@kernel
def _search(state: Colouring, steps: int) -> None:
    """Tabu search over partial colourings (Blöchliger and Zufferey 2008), with urgencies."""
    for _ in range(steps):
        if state.counts[WAITING] == 0:
            return
        place_in_queue, period = _cheapest_entry(state)
        if period >= 0:
            _enter(state, place_in_queue, period)
        state.counts[STEPS] += 1
        if state.counts[WAITING]:
            state.urgency[state.waiting[randint(state.rng, state.counts[WAITING])]] += 1
        if state.counts[WAITING] < state.counts[FEWEST]:
            state.counts[FEWEST] = state.counts[WAITING]
            for exam in range(len(state.period_of)):
                state.best_period_of[exam] = state.period_of[exam]


def construct(
    apart: sparse.csr_array,
    barred: Flags,
    rng: RngState,
    wanted: Ints | None = None,
    order: Ints | None = None,
) -> Colouring:
    """The saturation-degree timetable, built around what can be kept of `wanted`.

    `order` breaks ties. By default that is the largest degree, and then the lot.
    """
    exams, periods = barred.shape
    state = Colouring(
        neighbour_start=apart.indptr.astype(np.int32),
        neighbours=apart.indices.astype(np.int32),
        barred=np.array(barred),
        period_of=np.full(exams, UNPLACED, np.int32),
        blocking=np.zeros((exams, periods), np.int64),
        urgency=np.ones(exams, np.int64),
        tabu_until=np.zeros((exams, periods), np.int64),
        waiting=np.zeros(exams, np.int32),
        counts=np.zeros(3, np.int64),
        best_period_of=np.zeros(exams, np.int32),
        rng=rng,
    )
    wanted = state.period_of if wanted is None else wanted
    by_degree = np.lexsort((np.random.default_rng(rng).random(exams), -np.diff(apart.indptr)))
    _construct(
        state,
        np.where(wanted < periods, wanted, UNPLACED).astype(np.int32),
        (by_degree if order is None else order).astype(np.int32),
        (~barred).sum(axis=1).astype(np.int32),
    )
    left_out = np.flatnonzero(state.period_of == UNPLACED)
    state.waiting[: len(left_out)] = left_out
    state.counts[[WAITING, FEWEST]] = len(left_out)
    state.best_period_of[:] = state.period_of
    return state


def complete(
    apart: sparse.csr_array,
    barred: Flags,
    wanted: Ints,
    urgency: Floats,
    rng: RngState,
    over: Callable[[], bool],
) -> Ints:
    """Place what `wanted` leaves out. Where others must make way, the least urgent ones do."""
    state = construct(apart, barred, rng, wanted)
    if state.counts[WAITING]:
        state.urgency[:] = urgency
        placed, held = np.flatnonzero(state.period_of != UNPLACED), np.zeros_like(state.blocking)
        held[placed, state.period_of[placed]] = state.urgency[placed]
        state.blocking[:] = apart.astype(np.bool_) @ held
        for _ in range(COMPLETING_ROUNDS):
            _search(state, len(wanted))
            if over():
                break
    return state.best_period_of


def colour(
    apart: sparse.csr_array, barred: Flags, run: Run, clock: Clock, wanted: Ints | None = None
) -> Ints:
    """Each exam's period, with no two `apart` together and none where it is `barred`.

    If the clock runs out first, as few exams as it managed are left UNPLACED.
    """
    with WorkerPool(run.workers) as pool:
        states = pool.map(
            lambda worker: construct(apart, barred, new_rng(run.seed, worker), wanted),
            range(run.workers),
        )
        while True:
            best = min(states, key=lambda state: state.counts[FEWEST])
            if best.counts[FEWEST] == 0 or clock.over:
                return best.best_period_of
            left = {"Exams without a period": float(best.counts[FEWEST])}
            run.report(clock, STAGE, values=left)
            # A step reads a row for each waiting exam, so rounds shorten when many wait.
            steps = max(10, STEPS_A_ROUND * 20 // max(20, int(best.counts[WAITING])))
            pool.map(partial(_search, steps=steps), states)
            clock.count(steps)


def compile_colouring() -> None:
    """Compile the kernels, or load them from the cache."""
    alone = sparse.csr_array((1, 1), dtype=np.bool_)
    _search(construct(alone, np.zeros((1, 1), np.bool_), new_rng(0)), 1)
