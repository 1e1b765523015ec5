"""Whole-number variables and constraints, for the Pumpkin solver."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import pumpkin_solver as pumpkin
from pumpkin_solver import constraints

Variable = Any
Literal = Any
_LARGEST = 2**30
"""Pumpkin counts in 32 bits, and adds bounds up without a check."""
_LEAST_SECONDS = 0.02
"""If Pumpkin 0.5 runs out of time with no decision made, its next search aborts the process."""


class Impossible(Exception):
    """The constraints have no solution."""


class TooLarge(Exception):
    """A number is beyond what Pumpkin can count with."""


class Clauses:
    """Constraints can be added between searches, which keep what they have learnt.

    Each method raises Impossible as soon as that is plain.
    """

    def __init__(self) -> None:
        self._model = pumpkin.Model(seed=1)
        self._tag = self._model.new_constraint_tag()
        self._solution: Any = None

    def variable(self, low: int, high: int) -> Variable:
        """A new one."""
        if low > high:
            raise Impossible
        _check(2 * low, 2 * high)
        return self._model.new_integer_variable(low, high)

    def literal(self) -> Literal:
        """A new one, which is free to be true or false."""
        return self._model.new_boolean_variable()

    def reaches(self, variable: Variable, value: int) -> Literal:
        """A literal that is true just if the variable is at least `value`."""
        _check(value)
        bound = pumpkin.Predicate(variable, pumpkin.Comparator.GreaterThanOrEqual, value)
        return self._model.predicate_as_boolean(bound, self._tag)

    def any_of(self, *literals: Literal) -> None:
        """One of them is true."""
        if not literals:
            raise Impossible
        self._add(constraints.Clause, list(literals))

    def apart(self, first: Variable, second: Variable, gap: int, when: Literal = None) -> None:
        """The second is at least `gap` above the first."""
        _check(gap)
        self._add(constraints.BinaryLessThanEqual, first.offset(gap), second, when=when)

    def sum_at_most(self, terms: Sequence[tuple[int, Variable]], most: int) -> None:
        """Each term is a weight and a variable, neither of which is negative."""
        _check(most, sum(weight * self._model.upper_bound(each) for weight, each in terms))
        self._add(constraints.LessThanOrEquals, [each.scaled(w) for w, each in terms], most)

    def share(self, uses: Sequence[tuple[Variable, int, int]], capacity: int) -> None:
        """Each use is a start, a length and units. Together they never pass the capacity."""
        starts, lengths, units = map(list, zip(*uses, strict=True))
        _check(capacity, sum(units), 2 * max(lengths))
        # Pumpkin's time table fails on negative times.
        first = min(map(self._model.lower_bound, starts))
        starts = [each.offset(-first) for each in starts]
        self._add(constraints.Cumulative, starts, lengths, units, capacity)

    def solve(self, seconds: float) -> bool:
        """Whether a solution was found in time."""
        result = self._model.satisfy(timeout=max(seconds, _LEAST_SECONDS))
        if isinstance(result, pumpkin.SatisfactionResult.Unsatisfiable):
            raise Impossible
        if found := isinstance(result, pumpkin.SatisfactionResult.Satisfiable):
            self._solution = result[0]
        return found

    def value(self, variable: Variable) -> int:
        """In the last solution."""
        return int(self._solution.int_value(variable))

    def holds(self, literal: Literal) -> bool:
        """In the last solution."""
        return bool(self._solution.bool_value(literal))

    def _add(self, kind: Callable[..., Any], *arguments: Any, when: Literal = None) -> None:
        constraint = kind(*arguments, self._tag)
        try:
            if when is None:
                self._model.add_constraint(constraint)
            else:
                self._model.add_implication(constraint, when)
        except RuntimeError:
            if not self._model.is_inconsistent():  # Any other error is no proof.
                raise
        if self._model.is_inconsistent():
            raise Impossible


def _check(*numbers: int) -> None:
    if max(map(abs, numbers)) > _LARGEST:
        raise TooLarge
