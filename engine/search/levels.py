"""Parts of a problem that one descent anneals in turn, each holding the one before."""

from collections.abc import Callable
from typing import Any, Protocol

from engine.search.population import Replica
from engine.search.rng import RngState


class Level(Protocol):
    @property
    def share(self) -> float:
        """Its size against the whole problem's."""

    def completed(self, solution: Any, rng: RngState, over: Callable[[], bool]) -> Any | None:
        """A solution of this part that is close to one of another, or None if that is hard.

        It makes a first try in any case, and goes on only until the time is `over`.
        """

    def replica(self, solution: Any, rng: RngState) -> Replica: ...


Levels = Callable[[Any, list[float]], list[Level]]
"""From a solution and falling temperatures: a part for each of the first few, then the whole."""
