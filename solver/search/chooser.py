"""Searches a problem with choices: once, or many times for makespans that are short enough."""

from __future__ import annotations

import math
import time
from collections.abc import Iterator, Mapping, Sequence

from solver.choices import Choice, ChoiceProblem, Chosen
from solver.params import Params
from solver.result import Result
from solver.search.choice_islands import ChoiceIslands
from solver.search.pacing import Pacer
from solver.search.solve import seed_and_threads

Start = tuple[Sequence[int], Mapping[int, Choice]]
"""Starts to search on from, and their choices. An activity that has none takes its first way."""


class Chooser:
    """Its results are not checked: the caller checks the plan that their choices give."""

    def __init__(self, problem: ChoiceProblem, params: Params) -> None:
        """`params` give the seed, the threads and the algorithm. The clock starts here."""
        self._began, self._count = time.perf_counter(), problem.count
        self._seed, threads = seed_and_threads(params)
        self._islands = ChoiceIslands(problem, params, self._seed, threads)
        self._first_makespan = 0
        self._kept: Chosen | None = None

    def search(self, params: Params, starts: Sequence[Start], enough: int = 0) -> Iterator[None]:
        """Yields after each slice, until the budget is spent or a bound is reached.

        Any makespan up to `enough` is as good as a shorter one, so the cheapest wins. The budget
        counts from the chooser's making.
        """
        self.start_from(starts, enough)
        return Pacer(self._islands, params, self._count, self._began).slices()

    def start_from(self, starts: Sequence[Start], enough: int = 0) -> None:
        """Makes the best of these the best so far, without a search."""
        self._islands.start_from(starts, enough)
        self._first_makespan, self._kept = self._islands.standing.makespan, None

    @property
    def schedules(self) -> int:
        """How many lists all its searches have decoded."""
        return math.ceil(sum(self._islands.placements) / self._count)

    def finish(self) -> Chosen:
        """The best schedule, which among equals does not depend on when snapshots were taken."""
        self._kept = None
        return self.snapshot()

    def snapshot(self, *, anew: bool = True) -> Chosen:
        """The best schedule of the last search so far.

        Unless it is to be looked up `anew`, that is the last one given, with the latest counts.
        """
        islands, kept = self._islands, self._kept
        standing = islands.standing if anew or not kept else kept.standing
        if kept and kept.standing == standing:
            starts, order, choices = kept.result.starts, kept.result.activity_list, kept.choices
        else:
            times, placed, choices = islands.best()
            starts, order = tuple(times.tolist()), tuple(placed.tolist())
        result = Result(
            starts=starts,
            activity_list=order,
            makespan=standing.makespan,
            lateness=standing.lateness,
            lower_bound=islands.lower_bound,
            optimal=islands.optimal and standing.before_cost == islands.standing.before_cost,
            baseline=self._first_makespan,
            flock_mean=islands.flock_mean,
            schedules=self.schedules,
            seconds=time.perf_counter() - self._began,
            seed=self._seed,
        )
        self._kept = Chosen(result, standing, choices)
        return self._kept
