"""The search for a first valid timetable under rooms and rules, on every worker."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.common import Flags, Ints
from engine.exams.compiled.blocks import Blocks
from engine.exams.compiled.hardship_state import new_hardship_state
from engine.exams.compiled.instance import InstanceArrays
from engine.exams.compiled.room_encoding import RoomEncoder, Seats
from engine.exams.compiled.room_state import DISTANT, MIXED, PENALTY
from engine.exams.compiled.side_constraints import SideConstraintArrays, build_side_arrays
from engine.exams.goal import Bound, Goal
from engine.exams.model.timetable import UNPLACED
from engine.exams.objectives.robustness import NO_LATE_CLASH, PERIODS_USED
from engine.exams.solvers.annealing.replica import PROHIBITIVE
from engine.exams.solvers.annealing.state import new_state
from engine.exams.solvers.capacitated.feasibility_kernel import (
    BLOCK,
    FEWEST,
    LEFT_OUT,
    WAITING,
    Queue,
    place,
)
from engine.exams.solvers.capacitated.moves import sweep_with_rooms
from engine.exams.solvers.colouring import COMPLETING_ROUNDS, construct
from engine.search.parallel import WorkerPool
from engine.search.rng import RngState, new_rng
from engine.search.run import Clock, Run

STAGE = "Looking for a timetable that keeps every rule"
FIRST_TURNS = 4
"""For each block, however short the run."""
TURNS, SHUFFLES = 40, 200
"""So many turns of waiting blocks alternate with so many random moves of the placed ones."""
BOUTS_A_ROUND = 25
MEMORY = 0.999
"""The share of its gain in urgency that a block keeps from one bout to the next."""


@dataclass(frozen=True)
class Placing:
    """The task: to seat blocks within so many periods. One that is barred from all is left out."""

    blocks: Blocks
    barred: Flags
    periods: int
    encoder: RoomEncoder

    @cached_property
    def tables(self) -> tuple[InstanceArrays, SideConstraintArrays]:
        """With no term but the periods in use, every move that keeps their limit is accepted."""
        limited = Goal({NO_LATE_CLASH.name: 1.0}, (Bound(PERIODS_USED.name, self.periods),))
        return build_side_arrays(self.blocks, self.barred, self.encoder.exams, limited)[:2]


def place_all(placing: Placing, run: Run, clock: Clock, start: Seats | None) -> Seats:
    """Seats for every exam, or for as many as the clock allowed."""
    with WorkerPool(run.workers) as pool:
        rngs = (new_rng(run.seed, worker) for worker in range(run.workers))
        searches = [FeasibilitySearch(placing, start, rng) for rng in rngs]
        pool.map(FeasibilitySearch.begin, searches)
        while True:
            best = min(searches, key=lambda search: search.queue.counts[FEWEST])
            if best.queue.counts[WAITING] == 0 or clock.over:
                return best.best
            left = {"Exams without a period": float(best.queue.counts[FEWEST])}
            run.report(clock, STAGE, values=left)
            pool.map(FeasibilitySearch.search, searches)
            clock.count(BOUTS_A_ROUND * (TURNS + SHUFFLES))


class FeasibilitySearch:
    """One worker's partial timetable."""

    def __init__(self, placing: Placing, start: Seats | None, rng: RngState) -> None:
        blocks, barred = placing.blocks, placing.barred
        self.room_state = room_state = placing.encoder.room_state(rng)
        room_state.price[[PENALTY, DISTANT, MIXED]] = 0.0
        self.instance, self.side = placing.tables
        self.state = new_state(self.instance, np.zeros(len(blocks), np.int32), rng)
        for table in (self.state.members, self.state.size, self.state.units):
            table.fill(0)
        self.state.period_of[:], self.state.penalty_weight[-1] = UNPLACED, PROHIBITIVE
        self.hardship = new_hardship_state(blocks.problem)
        self.best = Seats.held_in(room_state)
        wanted = np.full(len(blocks), UNPLACED, np.int32)
        if start is not None:
            np.maximum.at(wanted, room_state.exams["block"], start.period_of)
            room_state.exams["parts"], room_state.parts[:] = start.counts, start.parts
        wishes = construct(blocks.apart, barred, rng, wanted).period_of
        self.queue = _new_queue(blocks, barred, placing.periods, wanted, wishes)

    def begin(self) -> None:
        self._remember(1.0)
        self._place(FIRST_TURNS * len(self.queue.ring))

    def fill(self, over: Callable[[], bool]) -> bool:
        """Whether all blocks get in, with no move but those that make way for one."""
        self._remember(1.0)
        turns = int(self.queue.counts[WAITING])
        self._place(turns)
        for _ in range(COMPLETING_ROUNDS - 1):
            self._place(turns)
            if over():
                break
        return not self.queue.counts[WAITING]

    def search(self) -> None:
        for _ in range(BOUTS_A_ROUND):
            if self.queue.counts[WAITING]:
                self.shuffle(SHUFFLES)
                self._remember(MEMORY)
                self._place(TURNS)

    def shuffle(self, moves: int) -> None:
        tables = (self.instance, self.side, self.state, self.room_state, self.hardship)
        sweep_with_rooms(*tables, self.best, 1.0, moves)

    def _place(self, turns: int) -> None:
        place(self.instance, self.side, self.state, self.room_state, self.queue, self.best, turns)

    def _remember(self, share: float) -> None:
        blocks = self.queue.blocks
        blocks["urgency"] = blocks["growth"] + share * (blocks["urgency"] - blocks["growth"])
        self.room_state.exams["worth"] = blocks["urgency"][self.room_state.exams["block"]]


def _new_queue(blocks: Blocks, barred: Flags, periods: int, wanted: Ints, wishes: Ints) -> Queue:
    """First come those that keep a wanted period, the fullest periods first; then the hardest."""
    table = np.zeros(len(blocks), BLOCK)
    table["exams"], table["wish"] = np.bincount(blocks.of_exam), wishes
    table["urgency"] = table["growth"] = 1.0 + blocks.sizes / max(1.0, blocks.sizes.mean())
    fullness = np.bincount(wanted + 1)[wanted + 1] * (wishes == wanted)
    order = np.lexsort((-blocks.sizes, (~barred).sum(axis=1), -fullness, wishes == UNPLACED))
    hopeless = np.asarray(barred.all(axis=1))
    counts = np.zeros(16, np.int32)
    counts[WAITING] = (~hopeless).sum()
    counts[LEFT_OUT] = counts[FEWEST] = len(blocks.of_exam)
    return Queue(
        neighbour_start=blocks.apart.indptr.astype(np.int32),
        neighbours=blocks.apart.indices.astype(np.int32),
        most_periods=periods,
        blocks=table,
        ring=order[np.argsort(hopeless[order], kind="stable")].astype(np.int32),
        leavers=np.zeros(len(blocks), np.int32),
        counts=counts,
        loss=np.zeros(barred.shape[1]),
    )
