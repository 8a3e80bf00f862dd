"""The rounds of a descent, between which it hears Stop."""

import pytest

from engine.search.annealing import SimulatedAnnealing
from engine.search.parallel import WorkerPool
from engine.search.population import Population
from engine.search.run import Clock, Run, Stop


class Counting:
    """A replica that only notes how many moves it is asked for."""

    current = best = None
    rank_key = (0.0, 1.0)

    def __init__(self):
        self.asked = []

    def run_moves(self, temperature, moves):
        self.asked.append(moves)
        return 1.0


def first_round(size, stop):
    replica = Counting()
    with WorkerPool(1) as pool:
        population = Population(lambda rng: replica, Run(stop, workers=1), pool)
        annealing = SimulatedAnnealing(population, 1.0, size, Clock(stop), lambda: replica.asked)
        annealing.run(None, warm=False)
    return replica.asked[0]


@pytest.mark.parametrize("stop", [Stop(seconds=600), Stop(iterations=10**9)])
def test_a_round_of_a_very_large_season_has_few_moves(stop):
    assert first_round(10_000 * 60, stop) <= 5_000 < first_round(2_000 * 60, stop)
