"""Kempe chains that carry their rooms with them.

A chain is first priced by its periods alone, and most end there. The rest look for seats. An exam
that they evict for good takes its own chain the other way, so that exams can trade places in a
season with hardly a seat to spare. A move within a period's rooms is a chain that begins empty.
"""

import numpy as np

from engine.common import Floats
from engine.exams.compiled.day_limits import NONE, overloaded
from engine.exams.compiled.hardship_state import HardshipState
from engine.exams.compiled.instance import InstanceArrays
from engine.exams.compiled.kempe import UNSEEN, grow_chain, mark_periods, take
from engine.exams.compiled.room_encoding import Seats
from engine.exams.compiled.room_packing import enqueue, keep_rooms, reassign_rooms, seat_queue
from engine.exams.compiled.room_state import (
    EVICTED,
    MIXED,
    RoomState,
    commit,
    room_cost,
    room_saving,
    unassign,
    undo,
)
from engine.exams.compiled.side_constraints import SideConstraintArrays
from engine.exams.model.timetable import UNPLACED
from engine.exams.solvers.annealing.chains import (
    HOPELESS,
    SWEEPS_PER_SWAP,
    count_hardship,
    delta_cost,
    flip_chain,
    hoped_delta,
    measure_chain,
    open_periods,
    running_cost,
    unseen_starters,
)
from engine.exams.solvers.annealing.offer_rates import count_moves, draw_level
from engine.exams.solvers.annealing.state import State, is_best, keep
from engine.search.compiled import inner, kernel
from engine.search.rng import allowed_rise, randint
from engine.search.simd import lowest_bit, toggle

STAYING = 2  # the row of `State.sets` for the two periods' blocks that are not in the chain
ROOM_COST = MIXED + 1
CHAIN, SWAP, REASSIGN = range(3)
MOST_TRADES = 3
EVICTORS = 2
EXAMS_PER_REASSIGNMENT = 8


@inner
def keep_seats(room_state: RoomState, kept: Seats) -> None:
    for exam in range(len(room_state.exams)):
        own = room_state.exams[exam]
        kept.period_of[exam], kept.counts[exam] = own.period, own.parts
        for at in range(own.parts):
            kept.parts[exam, at] = room_state.parts[exam, at]


@inner
def _measure(
    instance: InstanceArrays,
    side: SideConstraintArrays,
    state: State,
    length: int,
    here: int,
    there: int,
) -> None:
    """Put in `state.change` what the chain's change of periods does to each term."""
    if length == 0:
        for term in range(len(state.change)):
            state.change[term] = 0.0
        return
    measure_chain(instance, state, length, here, there)
    for at in range(length):
        block = np.uint64(state.chain[at])
        old = np.uint64(state.period_of[block])
        new = np.uint64(here + there - state.period_of[block])
        for term in range(len(side.charges)):
            state.change[term] += (
                side.block_period_cost[block, new, term] - side.block_period_cost[block, old, term]
            )


@inner
def _room_saving_estimate(
    side: SideConstraintArrays, state: State, room_state: RoomState, start: int, length: int
) -> float:
    """The most that moving these blocks of the chain is likely to save in rooms."""
    total = 0.0
    for at in range(start, length):
        block = state.chain[at]
        for index in range(side.exam_start[block], side.exam_start[block + 1]):
            total += room_saving(room_state, side.exams[index])
    return total


@inner
def _allowed(
    instance: InstanceArrays,
    side: SideConstraintArrays,
    state: State,
    start: int,
    length: int,
    both: int,
) -> bool:
    """`both` is the periods' sum. Ordered blocks conflict, so a partner there moves too."""
    for at in range(start, length):
        block = state.chain[at]
        period = both - state.period_of[block]
        if instance.barred[block, period]:
            return False
        for row in range(side.order_start[block], side.order_start[block + 1]):
            other = state.period_of[side.order[row, 0]]
            other = both - other if other == period else other
            if other != UNPLACED and side.out_of_order[side.order[row, 1], period, other]:
                return False
    return True


@inner
def _send(
    side: SideConstraintArrays,
    state: State,
    room_state: RoomState,
    start: int,
    length: int,
    both: int,
    move: int,
) -> None:
    """Queue blocks' exams for their other periods. In a swap of periods they keep their rooms."""
    for lifted in (False, True):
        for at in range(start, length):
            block = state.chain[at]
            period = both - state.period_of[block]
            for index in range(side.exam_start[block], side.exam_start[block + 1]):
                exam = side.exams[index]
                if not lifted:
                    unassign(room_state, exam)
                elif not (move == SWAP and keep_rooms(room_state, exam, period)):
                    enqueue(room_state, exam, period, True)


@inner
def _add_evicted(
    instance: InstanceArrays,
    state: State,
    room_state: RoomState,
    length: int,
    here: int,
    there: int,
) -> int:
    """Append the chains of the evicted exams, and return the new length, or 0 if one is in it."""
    mark_periods(state.sets, STAYING, state.members, here, there)
    for at in range(length):
        toggle(state.sets, STAYING, state.chain[at])
    for at in range(room_state.ends[EVICTED]):
        own = room_state.exams[room_state.lists[EVICTED, at]]
        if own.target != state.period_of[own.block]:
            return 0
        if (state.sets[STAYING, own.block >> 6] >> np.uint64(own.block & 63)) & np.uint64(1):
            length = grow_chain(
                instance.conflicts, state.sets, state.chain, STAYING, own.block, length
            )
    room_state.ends[EVICTED] = 0
    return length


@inner
def _charge(side: SideConstraintArrays, state: State, count: int, delta: float) -> None:
    for term in range(len(side.charges)):
        state.change[term] += side.charges[term, count] * delta


@inner
def _offer(
    instance: InstanceArrays,
    side: SideConstraintArrays,
    state: State,
    room_state: RoomState,
    hardship: HardshipState,
    before: Floats,
    length: int,
    here: int,
    there: int,
    move: int,
    temperature: float,
) -> int:
    """Seat and price a chain. Return its length, which may have grown, or -1 to refuse it."""
    both, start, saving, allowance = here + there, 0, 0.0, 0.0
    counts_hardship = len(hardship.students) > 0
    for trade in range(MOST_TRADES + 1):
        _measure(instance, side, state, length, here, there)
        if before[ROOM_COST] > 0.0:
            saving += _room_saving_estimate(side, state, room_state, start, length)
        least = hoped_delta(instance, state, hardship, length) - saving
        if trade == 0 and least < HOPELESS * temperature:
            allowance = allowed_rise(state.rng, temperature)
        if least > allowance or not _allowed(instance, side, state, start, length, both):
            return -1
        most = allowance + saving
        if counts_hardship and not count_hardship(
            instance, state, hardship, length, both, most, np.bool_(False)
        ):
            return -1
        _send(side, state, room_state, start, length, both, move)
        at_random = length == 0 and randint(state.rng, 2) == 0
        if not seat_queue(room_state, EVICTORS, at_random):
            return -1
        if room_state.ends[EVICTED] == 0:
            for count in range(MIXED + 1):
                _charge(side, state, count, room_state.counts[count] - before[count])
            if delta_cost(instance, state) > allowance:
                return -1
            for period in (here, there):
                if overloaded(room_state, period) != NONE:
                    return -1
            return length
        start, length = length, _add_evicted(instance, state, room_state, length, here, there)
        if length == 0 or here == there:
            break
    return -1


@inner
def _note_counts(room_state: RoomState, before: Floats) -> None:
    """Remember the room counts, and after them what they cost."""
    for count in range(MIXED + 1):
        before[count] = room_state.counts[count]
    before[ROOM_COST] = room_cost(room_state)


@kernel
def sweep_with_rooms(
    instance: InstanceArrays,
    side: SideConstraintArrays,
    state: State,
    room_state: RoomState,
    hardship: HardshipState,
    best: Seats,
    temperature: float,
    moves: int,
) -> float:
    """Offer the chains of random pairs of periods, and stir their rooms. Return the mean cost."""
    periods, words = len(state.size), (len(state.period_of) + 63) >> 6
    before = np.empty(ROOM_COST + 1)
    _note_counts(room_state, before)
    tried, sweeps, summed = 0, 0, 0.0
    while tried < moves:
        here = randint(state.rng, periods)
        there = (here + 1 + randint(state.rng, periods - 1)) % periods
        whole = randint(state.rng, SWEEPS_PER_SWAP) == 0
        open_periods(instance, state, here, there)
        reassignments = (
            room_state.periods[here].exams + randint(state.rng, EXAMS_PER_REASSIGNMENT)
        ) // EXAMS_PER_REASSIGNMENT
        reassignments *= len(room_state.rooms) > 1 and before[ROOM_COST] > 0.0
        word, level = 0 if periods > 1 else words, draw_level(state.rates, state.rng, periods)
        while word < words or reassignments:
            if word == words:
                move, length, reassignments = REASSIGN, 0, reassignments - 1
                reassign_rooms(room_state, here, 1 + randint(state.rng, 3))
            elif not unseen_starters(state, level, word):
                word += 1
                continue
            elif whole:
                move, length = SWAP, take(state.sets, state.chain, UNSEEN, UNSEEN, 0)
            else:
                block = word * 64 + lowest_bit(unseen_starters(state, level, word))
                move, length = (
                    CHAIN,
                    grow_chain(instance.conflicts, state.sets, state.chain, UNSEEN, block, 0),
                )
            length = _offer(
                instance,
                side,
                state,
                room_state,
                hardship,
                before,
                length,
                here,
                there,
                move,
                temperature,
            )
            tried += 1
            if length < 0:
                undo(room_state)
                continue
            commit(room_state)
            _note_counts(room_state, before)
            if len(hardship.students):
                count_hardship(instance, state, hardship, length, here + there, 0.0, np.bool_(True))
            flip_chain(instance, state, length, here, there)
            count_moves(state.rates, state.chain, length * (move == CHAIN))
            if is_best(instance, state):
                keep(state)
                keep_seats(room_state, best)
        tried += 1
        sweeps += 1
        summed += running_cost(instance, state)
    return summed / sweeps
