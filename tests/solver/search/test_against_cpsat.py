"""Small projects that mix every link type, lag, constraint and changing capacity."""

import pytest

from solver import Params, ProblemError, check, solve
from tests.support import mixed_problem

cpsat = pytest.importorskip("benchmarks.cpsat")


def test_valid_honest_and_nearly_always_optimal():
    feasible = reached = claimed = 0
    for seed in range(450):
        problem = mixed_problem(seed)
        judge = cpsat.solve_with_cpsat(problem, 60, workers=1)
        assert judge.proved or judge.infeasible
        try:
            result = solve(problem, Params(schedules=10_000, seed=seed, threads=1))
        except ProblemError:
            feasible += judge.proved
            continue
        best, ours = judge.found[-1][1:], (result.lateness, result.makespan)
        assert check(problem, result.starts) == [], seed
        assert result.lower_bound <= best[1], seed
        assert ours >= best, seed
        assert ours == best or not result.optimal, seed
        feasible, reached, claimed = (
            feasible + 1,
            reached + (ours == best),
            claimed + result.optimal,
        )
    print(f"{reached} of {feasible} reach the optimum, and {claimed} are proved")
    assert feasible >= 300
    assert reached >= 0.98 * feasible
