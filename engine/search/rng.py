"""Random numbers for kernels. The state is passed in, so equal seeds give equal runs."""

import numpy as np
from numpy.typing import NDArray

from engine.search.compiled import inner

RngState = NDArray[np.uint64]


def new_rng(seed: int, *stream: int) -> RngState:
    """A generator's state. Each `stream`, such as a worker's number, is independent.

    Only the first word is used: the rest keep two threads' states off one cache line.
    """
    words = np.random.SeedSequence(seed, spawn_key=stream).generate_state(16, np.uint64)
    return words.astype(np.uint64)


@inner
def _next_word(rng: RngState) -> np.uint64:
    """SplitMix64 (Steele, Lea and Flood 2014)."""
    rng[0] += np.uint64(0x9E3779B97F4A7C15)
    word = rng[0]
    word = (word ^ (word >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    word = (word ^ (word >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return np.uint64(word ^ (word >> np.uint64(31)))


@inner
def randint(rng: RngState, limit: int) -> int:
    """A whole number from 0 to `limit` - 1."""
    scaled = ((_next_word(rng) >> np.uint64(32)) * np.uint64(limit)) >> np.uint64(32)
    return np.int64(scaled)  # type: ignore[return-value]


@inner
def uniform(rng: RngState) -> float:
    """A number from 0 up to, but not including, 1."""
    return float(_next_word(rng) >> np.uint64(11)) * 2.0**-53


@inner
def allowed_rise(rng: RngState, temperature: float) -> float:
    """The most that the Metropolis rule lets the next move cost, drawn before it is priced."""
    return -temperature * np.log(1.0 - uniform(rng))  # type: ignore[no-any-return]


@inner
def metropolis(rng: RngState, rise: float, temperature: float) -> bool:
    """The Metropolis rule: true with probability exp(-rise / temperature)."""
    if rise <= 0.0:
        return True
    return rise < 12.0 * temperature and uniform(rng) < np.exp(-rise / temperature)
