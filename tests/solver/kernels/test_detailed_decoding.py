import random
from dataclasses import replace

import pytest

from solver import Params, check, passes, solve
from solver.kernels import detailed_schemes
from solver.kernels.data import BREAKPOINTS, FORWARD, NEVER, WIDE_MASKS
from solver.params import ALGORITHMS
from solver.presolve.detailed_instance import presolve_detailed
from solver.problem import link_order
from solver.runtime.jit import from_python
from solver.search.allocation import new_workspace
from tests.solver.detailed_support import PlainDecoder, detailed_problem
from tests.support import random_order

decode_serial = from_python(detailed_schemes.decode_serial)


@pytest.mark.parametrize("with_tables", [False, True])
def test_the_fast_decoder_equals_the_one_that_goes_period_by_period(with_tables):
    profiles = set()
    for seed in range(with_tables, 400, 2):
        problem = detailed_problem(seed)
        presolved = presolve_detailed(problem, searches=with_tables)
        work = new_workspace(presolved, seed)
        work.detailed.state.reserves = 0
        profiles.add(work.profile)
        for attempt in range(2):
            work.order[:] = order = random_order(problem, random.Random(seed + attempt))
            decode_serial(presolved.instance, FORWARD, 0, work, NEVER)
            assert list(map(tuple, work.detailed.times.T.tolist())) == PlainDecoder(problem).decode(
                order
            ), seed
    assert profiles == {WIDE_MASKS, BREAKPOINTS}


def test_the_forward_pass_is_that_decoder_without_resources():
    for seed in range(200):
        problem = detailed_problem(seed, longest=5)
        free = replace(
            problem, resources=[replace(r, capacity=10**9, ranges=()) for r in problem.resources]
        )
        starts, finishes, _ = passes.forward_pass(free)
        assert list(zip(starts, finishes, strict=True)) == PlainDecoder(free).decode(
            link_order(free)
        ), seed


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_results_are_valid_scored_rightly_and_as_early_as_they_can_be(algorithm):
    for seed in range(250):
        problem = detailed_problem(seed)
        result = solve(
            problem, Params(algorithm=algorithm, schedules=150, seed=seed, threads=1 + seed % 2)
        )
        times = passes.forward_pass(problem, result.starts)
        assert passes.score(problem, times)[1:] == (result.lateness, result.makespan), seed
        assert result.lower_bound <= result.makespan
        assert solve(problem, Params(schedules=1), start_from=result.starts).starts == result.starts
        for index, start in enumerate(result.starts):
            earlier = list(result.starts)
            earlier[index] = problem.calendar(index).last_work(start) - 1
            assert check(problem, earlier), seed
