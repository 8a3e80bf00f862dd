"""One timetable with its rooms, as a member of an annealed population."""

from collections.abc import Sequence

import numpy as np

from engine.exams.compiled.hardship_state import HardshipState
from engine.exams.compiled.instance import InstanceArrays, Terms
from engine.exams.compiled.room_encoding import RoomEncoder, Seats
from engine.exams.compiled.room_state import seat_all
from engine.exams.compiled.side_constraints import SideConstraintArrays
from engine.exams.solvers.annealing.replica import KempeReplica
from engine.exams.solvers.capacitated.moves import sweep_with_rooms
from engine.search.rng import RngState


class CapacitatedReplica:
    """Moves by Kempe chains that carry their rooms."""

    def __init__(
        self,
        instance: InstanceArrays,
        side: SideConstraintArrays,
        terms: Terms,
        encoder: RoomEncoder,
        hardship: HardshipState,
        start: Seats,
        rng: RngState,
        linked: Sequence[InstanceArrays] = (),
    ) -> None:
        self._instance, self._side = instance, side
        self._room_state, period_of = encoder.room_state(rng), side.block_periods(start.period_of)
        block_of = np.repeat(np.arange(len(period_of)), np.diff(side.exam_start))
        self._room_state.exams["block"][side.exams] = block_of  # A level has its own numbers.
        self._chains = KempeReplica(instance, terms, hardship, period_of, rng, linked)
        self.state = self._chains.state
        self.best = Seats(*(np.array(table) for table in start))
        self.set_solution(start)
        self.state.best_units[:] = self.state.units

    def run_moves(self, temperature: float, moves: int) -> float:
        """Return the logarithm of the mean cost."""
        instance, state, chains = self._instance, self.state, self._chains
        stakes = instance.weight + state.penalty_weight * np.isfinite(instance.limit)
        self._room_state.price[:] = stakes[:-1] @ self._side.charges
        tables = (self._side, state, self._room_state, chains.hardship, self.best)
        turns = chains.turns(temperature, moves)
        cost = sum(sweep_with_rooms(form, *tables, heat, each) for form, heat, each in turns)
        chains.adapt_penalties()
        return chains.halvings(cost)

    def set_solution(self, solution: Seats) -> None:
        state, period_of = self.state, self._side.block_periods(solution.period_of)
        self._chains.set_solution(period_of)
        seat_all(self._room_state, *solution)
        counts = self._room_state.counts[: self._side.charges.shape[1]]
        state.units[:-1] += self._side.block_period_cost[np.arange(len(period_of)), period_of].sum(
            axis=0
        )
        state.units[:-1] += self._side.charges @ counts

    @property
    def current(self) -> Seats:
        return Seats.held_in(self._room_state)

    @property
    def rank_key(self) -> tuple[float, float]:
        return self._chains.rank_key
