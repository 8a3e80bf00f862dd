"""The annealer's move: give a lesson a new place, and find others for those that it turns out.

Every assigned lesson keeps all hard rules. One that finds no place waits unassigned, and pays a
penalty for as long as it does. In a repair, so does one that is away from its original place.
"""

from typing import NamedTuple

import numpy as np

from engine.common import Floats, Ints
from engine.courses.department.solvers.day_costs import count_bits
from engine.courses.department.solvers.state import (
    ScheduleState,
    among,
    busy_for,
    clear,
    free_starts,
    mark,
    people_busy,
    put,
    soft_cost,
    span,
    teachers_away,
    unassign,
    user,
    users,
)
from engine.courses.department.solvers.tables import (
    DAY,
    HOURS,
    NONE,
    PLAN_WIDTH,
    ROOM,
    SLOT,
    SOFT,
    TEACHER,
    Tables,
)
from engine.search.compiled import inner, kernel
from engine.search.rng import RngState, allowed_rise, randint, uniform
from engine.search.simd import lowest_bit

MOST_MOVED = 4
NEW_TIME, NEW_ROOM, NEW_TEACHER = 0.6, 0.25, 0.35
"""The chance that a move draws each of these afresh. It draws at least one."""
SAME_DAY = 0.25
RETURN, DRAWS_FOR_MOVED = 0.3, 6
"""In a repair: the chance that a moved lesson is sent back, and how long one is looked for."""
RETIMED = 1e-3
"""A repair counts a new time as so much more than a new room or teacher."""


class Search(NamedTuple):
    rng: RngState
    weights: Floats
    penalty: Floats
    """For each lesson, while it is unassigned."""
    original: Ints
    """The plan under repair."""
    move_weight: float
    """What a lesson pays for leaving its original place; 0 if this is no repair."""
    hope: float
    """What the lessons that a move has yet to place are trusted to win back: one whole wish."""
    moved: Ints
    """The lessons that the move under way has touched, the chosen one first."""
    were: Ints
    """Their rows of the plan before it."""
    parts_were: Floats
    best_plan: Ints
    best: Floats
    """How many lessons the best plan leaves out, and its cost."""


def new_search(
    schedule: ScheduleState, weights: Floats, rng: RngState, original: Ints, move_weight: float
) -> Search:
    return Search(
        rng,
        weights.copy(),
        np.ones(len(schedule.plan)),
        original,
        float(move_weight),
        float(weights.max()),
        np.zeros(MOST_MOVED, np.int32),
        np.zeros((MOST_MOVED, PLAN_WIDTH), np.int32),
        np.zeros(SOFT),
        schedule.plan.copy(),
        np.full(2, np.inf),
    )


@kernel
def lay_out(tables: Tables, schedule: ScheduleState, plan: Ints) -> None:
    """Make the state that of a plan in which nothing clashes."""
    clear(tables, schedule)
    for lesson in range(len(plan)):
        for column in (DAY, ROOM, TEACHER, TEACHER + 1):
            schedule.plan[lesson, column] = plan[lesson, column]
        if plan[lesson, SLOT] != NONE:
            put(tables, schedule, lesson, plan[lesson, SLOT])


@kernel
def sweep(
    tables: Tables, schedule: ScheduleState, search: Search, temperature: float, moves: int
) -> float:
    """Try so many moves, and return the mean cost on the way, with penalties."""
    left_out, penalties, for_moves, total = 0, 0.0, 0.0, 0.0
    for lesson in range(len(schedule.plan)):
        for_moves += _move_cost(search, lesson, schedule.plan, lesson)
        if schedule.plan[lesson, SLOT] == NONE:
            left_out, penalties = left_out + 1, penalties + search.penalty[lesson]
    cost = soft_cost(schedule, search.weights)
    _note_best(schedule, search, left_out, cost + for_moves)
    for _ in range(moves):
        allowance = allowed_rise(search.rng, temperature)
        may_give_up = not (left_out or search.move_weight)
        most = cost + allowance if may_give_up else np.inf
        count, made = _move(tables, schedule, search, _pick(schedule, search, left_out), most)
        more_out, more_penalties, more_moved = _changes(schedule, search, count)
        after = soft_cost(schedule, search.weights)
        if made and after - cost + more_penalties + more_moved <= allowance:
            cost, for_moves = after, for_moves + more_moved
            left_out, penalties = left_out + more_out, penalties + more_penalties
            _note_best(schedule, search, left_out, cost + for_moves)
        else:
            _undo(tables, schedule, search, count)
        total += cost + for_moves + penalties
    return total / max(1, moves)


@inner
def _move_cost(search: Search, lesson: int, rows: Ints, row: int) -> float:
    """What a lesson pays in a repair for the place in that row. A new lesson pays nothing."""
    original = search.original
    if not search.move_weight or original[lesson, SLOT] == NONE:
        return 0.0
    if rows[row, SLOT] != original[lesson, SLOT] or rows[row, DAY] != original[lesson, DAY]:
        return search.move_weight * (1 + RETIMED)
    staff = rows[row, TEACHER], rows[row, TEACHER + 1]
    first, second = original[lesson, TEACHER], original[lesson, TEACHER + 1]
    same_staff = staff in ((first, second), (second, first))
    return 0.0 if same_staff and rows[row, ROOM] == original[lesson, ROOM] else search.move_weight


@inner
def _note_best(schedule: ScheduleState, search: Search, left_out: int, cost: float) -> None:
    if left_out < search.best[0] or (left_out == search.best[0] and cost < search.best[1] - 1e-9):
        search.best[0], search.best[1] = left_out, cost
        for lesson in range(len(schedule.plan)):
            for column in range(PLAN_WIDTH):
                search.best_plan[lesson, column] = schedule.plan[lesson, column]


@inner
def _pick(schedule: ScheduleState, search: Search, left_out: int) -> int:
    """Any lesson, but often one that waits, or that a repair has moved."""
    lesson = randint(search.rng, len(schedule.plan))
    for _ in range(DRAWS_FOR_MOVED if search.move_weight else 0):
        if not _move_cost(search, lesson, schedule.plan, lesson):
            lesson = randint(search.rng, len(schedule.plan))
    if left_out and randint(search.rng, 4) == 0:
        while schedule.plan[lesson, SLOT] != NONE:
            lesson = lesson + 1 if lesson + 1 < len(schedule.plan) else 0
    return lesson


@inner
def _move(
    tables: Tables, schedule: ScheduleState, search: Search, lesson: int, most: float
) -> tuple[int, bool]:
    """How many lessons it touched, and whether it was made.

    It is given up once the cost is so far past `most` that the other lessons will hardly mend it.
    """
    for constraint in range(SOFT):
        search.parts_were[constraint] = schedule.parts[constraint]
    _take_off(tables, schedule, search, lesson, 0)
    slot, count = _propose(tables, schedule, search, lesson), 1
    if slot == NONE:
        return count, False
    while True:
        other = _in_the_way(tables, schedule, lesson, slot)
        if other == NONE:
            break
        if count == MOST_MOVED:
            return count, False
        _take_off(tables, schedule, search, other, count)
        count += 1
    for at in range(count):
        place = _rehouse(tables, schedule, search, at, slot) if at else slot
        if place != NONE:
            put(tables, schedule, search.moved[at], place)
        if at + 1 < count and _lasting_cost(schedule, search) > most + search.hope:
            return count, False
    return count, True


@inner
def _lasting_cost(schedule: ScheduleState, search: Search) -> float:
    """Halfway through a move. The teachers' hours come back with the lessons that are off."""
    lapsed = schedule.parts[HOURS] - search.parts_were[HOURS]
    return soft_cost(schedule, search.weights) - search.weights[HOURS] * lapsed


@inner
def _take_off(
    tables: Tables, schedule: ScheduleState, search: Search, lesson: int, at: int
) -> None:
    search.moved[at] = lesson
    for column in range(PLAN_WIDTH):
        search.were[at, column] = schedule.plan[lesson, column]
    if schedule.plan[lesson, SLOT] != NONE:
        unassign(tables, schedule, lesson)


@inner
def _propose(tables: Tables, schedule: ScheduleState, search: Search, lesson: int) -> int:
    """Write a new day, room or teacher into the plan, and return a slot when they are open."""
    rng, slot = search.rng, search.were[0, SLOT]
    time = room = teacher = slot == NONE
    if _move_cost(search, lesson, search.were, 0) and uniform(rng) < RETURN:
        slot = _send_back(tables, schedule, search, lesson)
        time, room = False, room and schedule.plan[lesson, ROOM] == NONE
        teacher = teacher and schedule.plan[lesson, TEACHER] == NONE
    else:
        may_choose = tables.fixed[lesson, 0] < tables.staff[lesson]
        while not (time or room or teacher):
            time, room = uniform(rng) < NEW_TIME, uniform(rng) < NEW_ROOM
            teacher = may_choose and uniform(rng) < NEW_TEACHER
    if room:
        schedule.plan[lesson, ROOM] = _any_of(rng, tables.allowed, lesson)
    if teacher:
        _draw_teachers(tables, schedule, rng, lesson, search.were[0, SLOT] == NONE)
    if time and (slot == NONE or uniform(rng) >= SAME_DAY):
        schedule.plan[lesson, DAY] = randint(rng, tables.days)
    day = schedule.plan[lesson, DAY]
    closed = tables.closed[tables.teachers + schedule.plan[lesson, ROOM], day]
    starts = free_starts(tables, lesson, day, closed | teachers_away(tables, schedule, lesson, day))
    return _any_bit(rng, starts if time else starts & (1 << slot))


@inner
def _send_back(tables: Tables, schedule: ScheduleState, search: Search, lesson: int) -> int:
    """Write a lesson's original day into the plan, with its room and teachers if it may have them.

    The original slot is returned.
    """
    plan, original = schedule.plan, search.original
    plan[lesson, DAY] = original[lesson, DAY]
    if among(tables.allowed, lesson, original[lesson, ROOM]):
        plan[lesson, ROOM] = original[lesson, ROOM]
    if original[lesson, TEACHER] != NONE:
        for column in range(TEACHER, PLAN_WIDTH):
            plan[lesson, column] = original[lesson, column]
    return original[lesson, SLOT]


@inner
def _draw_teachers(
    tables: Tables, schedule: ScheduleState, rng: RngState, lesson: int, afresh: bool
) -> None:
    """Draw one teacher who is not fixed, or all of them `afresh`."""
    fixed, staff = tables.fixed[lesson, 0], tables.staff[lesson]
    chosen = fixed + randint(rng, staff - fixed)
    for place in range(staff):
        if place < fixed:
            schedule.plan[lesson, TEACHER + place] = tables.fixed[lesson, 1 + place]
        elif afresh or place == chosen:
            teacher = _any_of(rng, tables.choices, lesson)
            while teacher == schedule.plan[lesson, TEACHER + 1 - place]:
                teacher = _any_of(rng, tables.choices, lesson)
            schedule.plan[lesson, TEACHER + place] = teacher


@inner
def _in_the_way(tables: Tables, schedule: ScheduleState, lesson: int, slot: int) -> int:
    day, periods = schedule.plan[lesson, DAY], span(tables, lesson, slot)
    for number in range(users(tables, lesson)):
        resource = user(tables, schedule, lesson, number)
        phases = 0 if resource == NONE else tables.phases[lesson]
        while phases:
            phase, phases = lowest_bit(phases), phases & phases - 1
            shared = schedule.busy[phase, resource, day] & periods
            if shared:
                return schedule.holder[phase, resource, day, lowest_bit(shared)]
    return NONE


@inner
def _rehouse(
    tables: Tables, schedule: ScheduleState, search: Search, at: int, taken_slot: int
) -> int:
    """A free slot for a lesson that was turned out, with its day and room written in the plan.

    It is offered the time that the chosen lesson left, then that day, then each other day.
    """
    lesson, rng = search.moved[at], search.rng
    left_day, left_slot = search.were[0, DAY], search.were[0, SLOT]
    if left_slot == NONE:
        left_day, left_slot = schedule.plan[lesson, DAY], taken_slot
    _hand_over(tables, schedule, search, lesson)
    same_time = 1 << max(0, left_slot + search.were[at, SLOT] - taken_slot)
    first_day, rooms = randint(rng, tables.days), tables.allowed[lesson, 0]
    for offer in range(2 + tables.days):
        day = left_day if offer < 2 else (first_day + offer) % tables.days
        people = people_busy(tables, schedule, lesson, day)
        wanted = free_starts(tables, lesson, day, people) & (same_time if offer == 0 else -1)
        if not wanted:
            continue
        first = randint(rng, rooms)
        for tried in range(1 + rooms):
            room = search.were[at, ROOM]
            if tried:
                room = tables.allowed[lesson, 1 + (first + tried) % rooms]
            taken = busy_for(tables, schedule, lesson, tables.teachers + room, day)
            taken |= tables.closed[tables.teachers + room, day]
            starts = wanted & free_starts(tables, lesson, day, taken)
            if starts:
                schedule.plan[lesson, DAY], schedule.plan[lesson, ROOM] = day, room
                return _any_bit(rng, starts)
    return NONE


@inner
def _hand_over(tables: Tables, schedule: ScheduleState, search: Search, lesson: int) -> None:
    """If the chosen lesson took this one's teacher, offer it the teacher who was released."""
    chosen = search.moved[0]
    for changed in range(TEACHER, TEACHER + 2):
        released, taken = search.were[0, changed], schedule.plan[chosen, changed]
        if released in (taken, schedule.plan[lesson, TEACHER], schedule.plan[lesson, TEACHER + 1]):
            continue
        for place in range(tables.fixed[lesson, 0], tables.staff[lesson]):
            if schedule.plan[lesson, TEACHER + place] == taken and among(
                tables.choices, lesson, released
            ):
                schedule.plan[lesson, TEACHER + place] = released


@inner
def _changes(schedule: ScheduleState, search: Search, count: int) -> tuple[int, float, float]:
    """How many more lessons wait after the move, what more they pay, and what more moves cost."""
    lessons, penalties, for_moves = 0, 0.0, 0.0
    for at in range(count):
        lesson = search.moved[at]
        change = int(schedule.plan[lesson, SLOT] == NONE) - int(search.were[at, SLOT] == NONE)
        lessons, penalties = lessons + change, penalties + change * search.penalty[lesson]
        for_moves += _move_cost(search, lesson, schedule.plan, lesson)
        for_moves -= _move_cost(search, lesson, search.were, at)
    return lessons, penalties, for_moves


@inner
def _undo(tables: Tables, schedule: ScheduleState, search: Search, count: int) -> None:
    for at in range(count):
        if schedule.plan[search.moved[at], SLOT] != NONE:
            mark(tables, schedule, search.moved[at], -1)
    for at in range(count):
        lesson = search.moved[at]
        for column in range(PLAN_WIDTH):
            schedule.plan[lesson, column] = search.were[at, column]
        if schedule.plan[lesson, SLOT] != NONE:
            mark(tables, schedule, lesson, 1)
    for constraint in range(SOFT):
        schedule.parts[constraint] = search.parts_were[constraint]


@inner
def _any_of(rng: RngState, lists: Ints, lesson: int) -> int:
    return lists[lesson, 1 + randint(rng, lists[lesson, 0])]


@inner
def _any_bit(rng: RngState, word: int) -> int:
    if not word:
        return NONE
    for _ in range(randint(rng, count_bits(word))):
        word &= word - 1
    return lowest_bit(word)
