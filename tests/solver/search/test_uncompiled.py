"""The first schedule that needs no compiling."""

from solver import Params, check, solve
from solver.search import uncompiled
from solver.search.uncompiled import first_starts
from tests.solver.detailed_support import detailed_problem


def test_it_is_the_compiled_priority_rules():
    for seed in range(200):
        problem = detailed_problem(seed)
        assert tuple(first_starts(problem, None)) == solve(problem, Params(schedules=1)).starts, (
            seed
        )


def test_it_is_valid_from_any_starts_and_for_large_projects(monkeypatch):
    monkeypatch.setattr(uncompiled, "MOST_FOR_PARALLEL", 0)
    for seed in range(100):
        problem = detailed_problem(seed)
        given = [None if n % 3 else 50 - n for n in range(len(problem.activities))]
        for each in (given, None):
            assert check(problem, first_starts(problem, each)) == [], seed
