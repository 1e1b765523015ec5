"""Settings of one search."""

from __future__ import annotations

from dataclasses import dataclass
from numbers import Integral, Real

ALGORITHMS = ("enhanced", "classic")
DEFAULT_SECONDS = 10.0
"""The time limit of a search that has no budget and no `should_stop`."""
CLASSIC_NESTS = 18

RANGES: dict[str, tuple[float, float]] = {
    "schedules": (1, 10**12),
    "seconds": (0.001, float("inf")),
    "seed": (0, 2**63 - 1),
    "threads": (1, 256),
    "nests": (2, 5000),
    "abandon_rate": (0.0, 1.0),
    "max_steps": (1, 50),
    "levy_exponent": (0.3, 1.99),
}
"""The lowest and highest value allowed for each numeric field of `Params`."""
_FRACTIONAL = {"seconds", "abandon_rate", "levy_exponent"}
_ALWAYS_SET = {"abandon_rate", "max_steps", "levy_exponent"}


@dataclass(frozen=True, kw_only=True)
class Params:
    """How to search, and for how long. Raises ValueError for a value out of range.

    The search ends at whichever of `schedules` and `seconds` comes first. With neither, it
    runs until `should_stop` says so or, if there is no `should_stop`, for ten seconds.
    """

    algorithm: str = "enhanced"
    """Either "enhanced", or "classic" for the search as published."""
    schedules: int | None = None
    """The budget in decoded activity lists, over all threads."""
    seconds: float | None = None
    """The budget in wall-clock seconds."""
    seed: int | None = None
    """The random seed. None draws a new one, which the result reports."""
    threads: int | None = None
    """How many threads search. None uses every core."""
    nests: int | None = None
    """The size of a flock. None means 18 for classic; for enhanced, it grows with the budget."""
    abandon_rate: float = 0.25
    """The share of the nests that each generation gives up (classic only)."""
    max_steps: int = 4
    """The most shifts that one flight makes."""
    levy_exponent: float = 1.5
    """The exponent of the Lévy distribution from which a flight's length is drawn."""

    def __post_init__(self) -> None:
        if self.algorithm not in ALGORITHMS:
            raise ValueError(f"algorithm must be {' or '.join(ALGORITHMS)}, not {self.algorithm!r}")
        for name, (low, high) in RANGES.items():
            value = getattr(self, name)
            if value is None and name not in _ALWAYS_SET:
                continue
            kind, noun = (Real, "number") if name in _FRACTIONAL else (Integral, "whole number")
            if not (isinstance(value, kind) and low <= value <= high):  # type: ignore[operator]
                span = f"of at least {low}" if high == float("inf") else f"from {low} to {high}"
                raise ValueError(f"{name} must be a {noun} {span}, not {value!r}")
