"""Lévy flights over activity lists."""

import math

from solver.kernels.data import Flight, Generator, Network, Workspace
from solver.kernels.moves import interchange, locate, shift
from solver.kernels.rng import normal_pair
from solver.runtime.jit import inline, step

BIG_STEP = 0
"""What `small_steps` returns for a flight that makes one interchange and no shifts."""


def mantegna_sigma(exponent: float) -> float:
    """The standard deviation of the numerator in Mantegna's ratio."""
    above = math.gamma(1 + exponent) * math.sin(math.pi * exponent / 2)
    beneath = math.gamma((1 + exponent) / 2) * exponent * 2 ** ((exponent - 1) / 2)
    return math.pow(above / beneath, 1 / exponent)


@inline
def levy_number(random: Generator, flight: Flight) -> float:
    """Draws a flight's length from a Lévy distribution, as Mantegna's |u| / |v|^(1/λ)."""
    u, v = normal_pair(random)
    return abs(u * flight.sigma) / math.pow(abs(v), 1 / flight.exponent)


@inline
def small_steps(number: float, max_steps: int) -> int:
    """How many shifts a Lévy number stands for, or BIG_STEP.

    [0, 1] is cut into `max_steps + 1` parts. The k-th means k shifts; the last, and anything above
    it, BIG_STEP.
    """
    part = number * (max_steps + 1)
    return int(part) + 1 if part < max_steps else BIG_STEP


@step
def fly(network: Network, work: Workspace, flight: Flight) -> None:
    """Changes the list in hand by a few shifts or by one interchange."""
    locate(work.order, work.position)
    steps = small_steps(levy_number(work.random, flight), flight.max_steps)
    if steps == BIG_STEP:
        interchange(network, work.order, work.position, work.random)
    for _ in range(steps):
        shift(network, work.order, work.position, work.random)
