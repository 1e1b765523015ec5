"""What a planner is told while a set of kernels is being compiled."""

from __future__ import annotations

from solver.runtime.cache import CHOICES, CLASSIC, DETAILED, ORDINARY, RISK

_PARTS = {
    ORDINARY: "the solver",
    DETAILED: "the solver for detailed plans",
    CHOICES: "the search for modes and people",
    RISK: "the simulation",
    CLASSIC[ORDINARY]: "the classic algorithm",
    CLASSIC[DETAILED]: "the classic algorithm for detailed plans",
}


def compiling_notice(kernel_set: str) -> str:
    """Names the part, since a newcomer who reads "once" a second time would suspect a fault."""
    return f"Compiling {_PARTS[kernel_set]}. This happens once."
