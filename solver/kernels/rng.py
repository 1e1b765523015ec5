"""Random numbers from a generator that each thread owns: SplitMix64 (Steele, Lea and Flood)."""

import math

import numpy as np

from solver.kernels.data import Generator
from solver.runtime.jit import inline


@inline
def next_bits(random: Generator) -> np.uint64:
    """Advances the generator, and returns 64 random bits."""
    random[0] += np.uint64(0x9E3779B97F4A7C15)
    bits: np.uint64 = random[0]
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return bits ^ (bits >> np.uint64(31))


@inline
def uniform(random: Generator) -> float:
    """A random number in [0, 1)."""
    return float(np.int64(next_bits(random) >> np.uint64(11))) * 2.0**-53


@inline
def below(random: Generator, count: int) -> int:
    """A random whole number from 0 to `count - 1`."""
    return int(uniform(random) * count)


@inline
def normal_pair(random: Generator) -> tuple[float, float]:
    """Two independent standard normal numbers, by Marsaglia's polar method."""
    while True:
        x, y = 2 * uniform(random) - 1, 2 * uniform(random) - 1
        square = x * x + y * y
        if 0 < square < 1:
            scale = math.sqrt(-2 * math.log(square) / square)
            return x * scale, y * scale
