"""Solutions that are annealed side by side, the cheaper ones replacing the dearer."""

from collections.abc import Callable, Sequence
from itertools import cycle
from typing import Any, Generic, Protocol, TypeVar

import numpy as np

from engine.search.parallel import WorkerPool
from engine.search.rng import RngState, new_rng
from engine.search.run import Run

REPLACED = 0.2


class Replica(Protocol):
    """One solution under way, with compiled moves, and the best that it has been."""

    def run_moves(self, temperature: float, moves: int) -> float:
        """Try so many moves, and return the mean cost on the way."""

    def set_solution(self, solution: Any) -> None:
        """Take a copy of another solution. The best so far stays."""

    @property
    def current(self) -> Any: ...

    @property
    def best(self) -> Any: ...

    @property
    def rank_key(self) -> tuple[float, float]:
        """How far the best is from acceptable, and its cost."""


Member = TypeVar("Member", bound=Replica)


class Population(Generic[Member]):
    """Replicas shared out evenly among the workers. None depends on which thread is faster."""

    def __init__(
        self, new_replica: Callable[[RngState], Member], run: Run, pool: WorkerPool
    ) -> None:
        self._new_replica, self._run, self._pool = new_replica, run, pool
        self.replicas: list[Member] = []
        self._grow(1)

    def restart(self, solution: Any, each: int) -> None:
        """Put at least `each` replicas for every worker at one solution."""
        self.restart_at([solution], each)

    def restart_at(self, solutions: Sequence[Any], each: int) -> None:
        """The same for several solutions, which are dealt out in turn from the first."""
        self._grow(each)
        for replica, solution in zip(self.replicas, cycle(solutions)):
            replica.set_solution(solution)

    def another(self, new_replica: Callable[[RngState], Any]) -> "Population[Any]":
        """A population of other replicas, on the same workers."""
        return Population(new_replica, self._run, self._pool)

    def mended(self, mend: Callable[[Any, RngState], Any], solutions: Sequence[Any]) -> list[Any]:
        """What the workers make of some solutions, without those of which they make None."""
        rngs = (new_rng(self._run.seed, at, 3) for at in range(len(solutions)))
        found = self._pool.map(lambda pair: mend(*pair), zip(solutions, rngs, strict=True))
        return [each for each in found if each is not None]

    def cheapest(self, each: int) -> list[Any]:
        """The solutions of so many replicas for every worker, the cheapest of late first."""
        order = np.argsort(self._latest, kind="stable")[: each * self._run.workers]
        return [self.replicas[at].current for at in order]

    def advance(self, temperature: float, moves: int) -> float:
        """Let every worker try `moves`, and return the replicas' mean cost."""
        workers = self._run.workers
        each = max(1, moves * workers // len(self.replicas))

        def work(worker: int) -> list[float]:
            return [
                replica.run_moves(temperature, each) for replica in self.replicas[worker::workers]
            ]

        costs = np.transpose(self._pool.map(work, range(workers))).ravel()
        self._recent += costs
        self._latest = self._recent.copy()
        return float(costs.mean())

    def select(self) -> None:
        """Replace the replicas that were dearest since the last selection by the cheapest."""
        order = np.argsort(self._recent, kind="stable")
        for at in range(min(len(order) // 2, max(1, round(len(order) * REPLACED)))):
            self.replicas[order[-1 - at]].set_solution(self.replicas[order[at]].current)
        self._recent[:] = 0.0

    @property
    def leader(self) -> Member:
        """The replica whose best is the best of all."""
        return min(self.replicas, key=lambda replica: replica.rank_key)

    def _grow(self, each: int) -> None:
        for at in range(len(self.replicas), each * self._run.workers):
            self.replicas.append(self._new_replica(new_rng(self._run.seed, at, 1)))
        self._recent, self._latest = np.zeros((2, len(self.replicas)))
