"""Finds, without a search, the fixed starts that no schedule can keep."""

from __future__ import annotations

from solver.presolve.to_instance import presolve
from solver.problem import Problem, ProblemError


def plain_conflicts(problem: Problem) -> tuple[int, ...]:
    """The activities of the first conflict with a link, a date or a capacity; () for none."""
    try:
        presolve(problem, drop_implied_links=False)
    except ProblemError as error:
        return error.activities
    return ()
