"""How a budget is spent: in rounds, each with a flock that suits its length."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

# Tuned on every other J120 instance, and on J60. Between two budgets, values are interpolated.
_BUDGETS = (30, 1_000, 5_000, 50_000, 500_000, 1_500_000, 20_000_000)
_FIRST_NESTS = (4, 18, 50, 176, 420, 630, 1400)
_LAST_NESTS = (3, 4, 9, 70, 190, 280, 630)
_RADII = (5.5, 5.5, 5.5, 6, 7, 7, 7)
"""The first crowding radius, in periods for each activity, where the mean duration is 5.5."""
_SLACKS = (2, 2, 2, 2, 1, 1, 1)
_PARALLEL_EGGS = (0.6, 0.6, 0.6, 0.35, 0.25, 0.2, 0.2)
_PARALLEL_POWER = 3
_TUNED_DURATION = 5.5
_RADIUS_POWER = 1.8
_MOST_FLOCK_CELLS = 10_000_000

_GROWTH = 6
_LONGEST_OPEN_ROUND = 20_000_000
_PILOT_PLACEMENTS = 150_000
"""The first round of a run by the clock places about this many activities."""
_STABILITY_SHARE = 0.25
_STABILITY_PLACEMENTS = 10_000_000


@dataclass(frozen=True)
class Round:
    """A search from new first lists, in which the flock and its crowding radius shrink."""

    schedules: int
    """How many lists each thread decodes. In a round that ends by the clock, an estimate."""
    seconds: float | None = None
    """The round's length if it ends by the clock, else None."""
    for_stability: bool = False
    """Whether it looks for an equally good schedule that is nearer to the preferred starts."""

    def split(self) -> tuple[Round, Round]:
        """Splits the round in two: one that shortens the schedule, then one for stability."""

        def part(share: float, for_stability: bool) -> Round:
            return Round(
                math.ceil(self.schedules * share),
                self.seconds and self.seconds * share,
                for_stability,
            )

        return part(1 - _STABILITY_SHARE, False), part(_STABILITY_SHARE, True)

    def nests(self, activities: int) -> int:
        """How many nests a flock has when the round begins."""
        return max(2, min(round(self._tuned(_FIRST_NESTS)), _MOST_FLOCK_CELLS // activities))

    def share_of_nests(self, used: float) -> float:
        """The share of the first nests that is left when the share `used` of the round has gone."""
        return math.pow(self._tuned(_LAST_NESTS) / self._tuned(_FIRST_NESTS), used)

    def radius(self, used: float) -> float:
        """The crowding radius at share `used` of the round, in mean durations for each activity."""
        return self._tuned(_RADII) / _TUNED_DURATION * math.pow(max(0, 1 - used), _RADIUS_POWER)

    def parallel_eggs(self, used: float) -> float:
        """The share of eggs that go through the parallel scheme, at share `used` of the round.

        That scheme packs tightly, but cannot reach a schedule in which work that fits has to wait.
        """
        return self._tuned(_PARALLEL_EGGS) * math.pow(max(0, 1 - used), _PARALLEL_POWER)

    def slack(self) -> float:
        """How much worse than its parent an egg may be for a second decode, in mean durations."""
        return self._tuned(_SLACKS) / _TUNED_DURATION

    def _tuned(self, values: tuple[float, ...]) -> float:
        """Interpolates a table of tuned values at this round's budget, on a log scale."""
        return float(np.interp(math.log(max(1, self.schedules)), np.log(_BUDGETS), values))


def next_round(last: Round | None, activities: int, rate: float, seconds_left: float) -> Round:
    """The round that follows `last`, in a run without a schedule budget.

    Rounds grow, so that a run that is stopped early still ends on a finished search. `rate` is the
    schedules that one thread decodes in a second.
    """
    if last is None:
        return Round(max(_BUDGETS[0], _PILOT_PLACEMENTS // activities))
    schedules = min(last.schedules * _GROWTH, _LONGEST_OPEN_ROUND)
    if seconds_left * rate < schedules * _GROWTH:
        return Round(int(seconds_left * rate) + 1, seconds_left)
    return Round(schedules)


def closing_round(activities: int) -> Round:
    """The round for stability that ends a run once the makespan is proved optimal."""
    return Round(min(100 * activities**2, _STABILITY_PLACEMENTS // activities), for_stability=True)
