"""Kempe chains: the moves that keep a timetable free of clashes.

The exams of two periods fall into chains, linked by conflicts, and each chain can change sides
by itself. A sweep finds the chains of two periods in one pass and offers each once. Picking a
random exam instead would find the one long, hopeless chain over and over.
"""

import numpy as np

from engine.exams.compiled.hardship_state import HardshipState, hardship_after
from engine.exams.compiled.instance import HARD, InstanceArrays
from engine.exams.compiled.kempe import UNSEEN, grow_chain, mark_periods, take
from engine.exams.solvers.annealing.offer_rates import count_moves, draw_level
from engine.exams.solvers.annealing.state import State, is_best, keep, move
from engine.search.compiled import inner, kernel
from engine.search.rng import allowed_rise, metropolis, randint, uniform
from engine.search.simd import (
    add_row,
    copy_row,
    dot_rows,
    lowest_bit,
    subtract_row,
)

SWEEPS_PER_SWAP = 16
HOPELESS = 12.0
"""A rise of so many temperatures is never accepted."""
FEW = 12.0
"""About the most students that a move is expected to bring out of hardship."""


@inner
def open_periods(instance: InstanceArrays, state: State, here: int, there: int) -> None:
    """Mark both periods' exams unseen, and find each term's slope from `here` to `there`."""
    periods = len(state.size)
    mark_periods(state.sets, UNSEEN, state.members, here, there)
    for term in range(len(instance.layer_of)):
        copy_row(state.slope, term, instance.period_pair_cost, term * periods + there)
        subtract_row(state.slope, term, instance.period_pair_cost, term * periods + here)
        if instance.soft_of[instance.layer_of[term]] == HARD:
            # Partners in the other period are in the chain too, so they stay as far apart.
            state.slope[term, here] = state.slope[term, there] = 0.0


@inner
def unseen_starters(state: State, level: int, word: int) -> np.uint64:
    """One word of the set of exams that may yet start a chain in this sweep."""
    return np.uint64(state.sets[UNSEEN, word] & state.rates.starters[level, word])


@inner
def _inside_chain(
    instance: InstanceArrays, state: State, term: int, length: int, here: int, there: int
) -> float:
    """Correct a soft term for pairs inside the chain: `load` assumes that a partner stays."""
    place = instance.soft_of[instance.layer_of[term]]
    signed = 0.0
    for at in range(1, length):
        exam = np.uint64(state.chain[at])
        for before in range(at):
            other = np.uint64(state.chain[before])
            weight = instance.soft[place, exam, other]
            signed += weight if state.period_of[exam] == state.period_of[other] else -weight
    return signed * (state.slope[term, there] - state.slope[term, here])


@inner
def measure_chain(
    instance: InstanceArrays, state: State, length: int, here: int, there: int
) -> None:
    """Put in `state.change` what each term gains if the chain changes sides."""
    exams, terms = len(state.period_of), len(instance.layer_of)
    leaving = 0
    for at in range(length):
        leaving += 1 if state.period_of[np.uint64(state.chain[at])] == here else -1
    for layer in range(len(instance.soft_of)):
        # The flow is the load that leaves the first exam's period, less the load that enters.
        copy_row(state.flow, layer, state.load, layer * exams + state.chain[0])
        side = state.period_of[np.uint64(state.chain[0])]
        for at in range(1, length):
            exam = state.chain[at]
            if state.period_of[np.uint64(exam)] == side:
                add_row(state.flow, layer, state.load, layer * exams + exam)
            else:
                subtract_row(state.flow, layer, state.load, layer * exams + exam)
    sign = 1.0 if state.period_of[np.uint64(state.chain[0])] == here else -1.0
    for term in range(terms):
        layer = instance.layer_of[term]
        state.change[term] = sign * dot_rows(state.flow, layer, state.slope, term)
        if length > 1 and instance.soft_of[layer] != HARD:
            state.change[term] += _inside_chain(instance, state, term, length, here, there)
    used = int(state.size[here] > 0) + int(state.size[there] > 0)
    state.change[terms] = int(state.size[here] > leaving) + int(state.size[there] > -leaving) - used


@inner
def delta_cost(instance: InstanceArrays, state: State) -> float:
    """The rise in cost that `state.change` makes."""
    delta = 0.0
    for term in range(len(instance.layer_of) + 1):
        change, over = state.change[term], state.units[term] - instance.limit[term]
        delta += instance.weight[term] * change
        delta += state.penalty_weight[term] * (max(0.0, over + change) - max(0.0, over))
    return delta


@inner
def _charge_hardship(instance: InstanceArrays, state: State, students: int) -> None:
    for term in range(len(instance.hardship_units)):
        state.change[term] += instance.hardship_units[term] * students


@inner
def hoped_delta(
    instance: InstanceArrays, state: State, hardship: HardshipState, length: int
) -> float:
    """Take the chain's students in hardship off `state.change`, and return the rise to hope for.

    Counting hardship is dear, and a move that makes the rest much worse seldom relieves it. So
    only a random share of the relief is hoped for: mostly a small one, and less of many students.
    """
    delta, suffering = delta_cost(instance, state), 0
    for at in range(length if len(hardship.students) else 0):
        suffering += hardship.students_in_hardship[np.uint64(state.chain[at])]
    if suffering == 0:
        return delta
    _charge_hardship(instance, state, -suffering)
    share = uniform(state.rng)
    share *= share * share
    return delta + (delta_cost(instance, state) - delta) * share * FEW / (FEW + suffering)


@inner
def count_hardship(
    instance: InstanceArrays,
    state: State,
    hardship: HardshipState,
    length: int,
    both: int,
    most: float,
    record: bool | np.bool_,
) -> bool:
    """Charge for the chain's hardship after the move, but give up once the rise passes `most`.

    `both` is the sum of the two periods. If `record`, the move is made instead.
    """
    within = True
    for at in range(length):
        block = np.uint64(state.chain[at])
        hardship.period_of[block] = both - state.period_of[block]
    for at in range(length):
        students = hardship_after(hardship, state.period_of, state.chain[at], record)
        if students and not record:
            _charge_hardship(instance, state, students)
            if delta_cost(instance, state) > most:
                within = False
                break
    for at in range(0 if record else length):
        block = np.uint64(state.chain[at])
        hardship.period_of[block] = state.period_of[block]
    return within


@inner
def _moves_with_hardship(
    instance: InstanceArrays,
    state: State,
    hardship: HardshipState,
    length: int,
    both: int,
    temperature: float,
) -> bool:
    """The Metropolis test for a measured chain. One that passes is recorded in `hardship`."""
    hoped = hoped_delta(instance, state, hardship, length)
    if hoped > HOPELESS * temperature:
        return False
    most = allowed_rise(state.rng, temperature)
    accepted = hoped <= most
    for record in range(2):
        accepted = accepted and count_hardship(
            instance, state, hardship, length, both, most, record > 0
        )
    return accepted


@inner
def flip_chain(instance: InstanceArrays, state: State, length: int, here: int, there: int) -> None:
    """Move a measured chain to its other sides."""
    for at in range(length):
        exam = state.chain[at]
        move(instance, state, exam, here + there - state.period_of[exam])
    for term in range(len(state.units)):
        state.units[term] += state.change[term]


@inner
def running_cost(instance: InstanceArrays, state: State) -> float:
    cost = 0.0
    for term in range(len(state.units)):
        cost += instance.weight[term] * state.units[term]
        cost += state.penalty_weight[term] * max(0.0, state.units[term] - instance.limit[term])
    return cost


@kernel
def sweep(
    instance: InstanceArrays,
    state: State,
    hardship: HardshipState,
    temperature: float,
    moves: int,
) -> float:
    """Offer the chains of random pairs of periods until `moves` are tried. Return the mean cost.

    Now and then all exams of the two periods are offered as one chain, which swaps the periods.
    """
    periods, words = len(state.size), (len(state.period_of) + 63) >> 6
    tried, sweeps, summed = 0, 0, 0.0
    while tried < moves:
        here = randint(state.rng, periods)
        there = randint(state.rng, periods - 1)
        there += there >= here
        whole = randint(state.rng, SWEEPS_PER_SWAP) == 0
        open_periods(instance, state, here, there)
        level = draw_level(state.rates, state.rng, periods)
        for word in range(words):
            while unseen_starters(state, level, word):
                if whole:
                    length = take(state.sets, state.chain, UNSEEN, UNSEEN, 0)
                else:
                    exam = word * 64 + lowest_bit(unseen_starters(state, level, word))
                    length = grow_chain(
                        instance.conflicts, state.sets, state.chain, UNSEEN, exam, 0
                    )
                measure_chain(instance, state, length, here, there)
                if (
                    _moves_with_hardship(
                        instance, state, hardship, length, here + there, temperature
                    )
                    if len(hardship.students)
                    else metropolis(state.rng, delta_cost(instance, state), temperature)
                ):
                    flip_chain(instance, state, length, here, there)
                    count_moves(state.rates, state.chain, 0 if whole else length)
                    if is_best(instance, state):
                        keep(state)
                tried += 1
        tried += 1
        sweeps += 1
        summed += running_cost(instance, state)
    return summed / sweeps
