import itertools
from dataclasses import replace

import pytest

import solver
from dcs_desktop.formats.registry import read_file
from dcs_desktop.scheduling.to_problem import to_problem
from solver import Activity, Link, Params, Problem, ProblemError, Resource, check, solve
from solver.params import ALGORITHMS
from tests.support import BRIEF, TABLES, plain_decode, random_problem, worked_example

each_algorithm = pytest.mark.parametrize("algorithm", ALGORITHMS)


def crowded(count=40):
    """No lower bound is within reach, so that a search uses its whole budget."""
    activities = [
        Activity(3 + i * 7 % 9, {0: 3 + i * 5 % 6, 1: 2 + i * 3 % 7}) for i in range(count)
    ]
    links = [Link(i, i + 5) for i in range(count - 5)]
    return Problem(activities, [Resource(11), Resource(11)], links)


def test_the_public_names():
    assert sorted(solver.__all__) == [
        "Activity", "Link", "LinkType", "Params", "Problem", "ProblemError", "Resource", "Result",
        "check", "solve",
    ]  # fmt: skip


@each_algorithm
def test_the_search_finds_the_worked_examples_optimum(algorithm):
    result = solve(worked_example(), replace(BRIEF, algorithm=algorithm, schedules=20_000))
    assert result.makespan == 44
    assert 40 <= result.lower_bound <= 44


@each_algorithm
def test_results_are_valid_and_lie_between_the_bound_and_the_baseline(algorithm):
    for seed in range(120):
        problem = random_problem(seed, dated=seed % 2)
        params = Params(algorithm=algorithm, schedules=300, seed=seed, threads=1 + seed % 3)
        result, rule = solve(problem, params), solve(problem, Params(schedules=1))
        assert check(problem, result.starts) == []
        assert result.lower_bound <= result.makespan
        assert (result.lateness, result.makespan) <= (rule.lateness, rule.makespan)
        assert result.baseline == rule.makespan
        again = solve(problem, Params(schedules=1), start_from=result.starts)
        assert again.starts == result.starts


@each_algorithm
@pytest.mark.parametrize("threads", [1, 2, 5])
def test_a_schedule_budget_is_kept_and_repeats(algorithm, threads):
    params = Params(algorithm=algorithm, schedules=60_001, seed=3, threads=threads)
    first, second = solve(crowded(), params), solve(crowded(), params)
    assert 60_001 - threads <= first.schedules <= 60_001
    assert first.starts == second.starts
    assert first.starts != solve(crowded(), replace(params, seed=4)).starts


def test_watching_a_search_does_not_change_its_result():
    for seed in range(40):
        params = Params(schedules=3_000, seed=seed, threads=3)
        watched = solve(crowded(14), params, on_progress=lambda _: None)
        assert watched.starts == solve(crowded(14), params).starts, seed


def test_a_large_project_is_asked_to_stop_after_few_of_its_counted_schedules():
    seen, params = [], Params(schedules=10**6, seed=1, threads=1)
    solve(crowded(3_000), params, on_progress=seen.append, should_stop=lambda: len(seen) > 1)
    assert 2 < seen[-1].schedules < 40


@each_algorithm
def test_the_flock_improves_on_its_first_lists(algorithm):
    seen, params = [], Params(algorithm=algorithm, schedules=20_000, seed=1, threads=1)
    result = solve(crowded(), params, on_progress=seen.append)
    assert result.makespan <= result.flock_mean < seen[1].flock_mean
    assert result.makespan < result.baseline


@each_algorithm
def test_a_time_budget_ends_the_search(algorithm):
    result = solve(crowded(), Params(algorithm=algorithm, seconds=0.1))
    assert result.seconds >= 0.1
    assert not result.optimal


def test_without_a_budget_it_runs_until_stopped_and_never_gets_worse():
    seen = []
    result = solve(crowded(), on_progress=seen.append, should_stop=lambda: len(seen) == 30)
    makespans = [each.makespan for each in seen]
    assert len(seen) == 30
    assert makespans == sorted(makespans, reverse=True)
    assert result.starts == seen[-1].starts
    assert result.flock_mean >= result.makespan


def test_reaching_a_bound_ends_the_search_as_optimal():
    result = solve(Problem([Activity(2, {0: 1})] * 6, [Resource(2)]), Params(seconds=600))
    assert (result.makespan, result.lower_bound, result.optimal) == (6, 6, True)


def test_a_small_project_is_proved_optimal_beyond_the_simple_bounds():
    """The critical path and the crew's work both give 12."""
    problem = to_problem(read_file(TABLES / "plain.csv").project).problem
    result = solve(problem, Params(seconds=600))
    assert (result.makespan, result.optimal) == (15, True)


def test_no_bound_passes_the_best_of_all_lists():
    for seed in range(60):
        problem = random_problem(seed, count=5)
        problem = replace(problem, links=[Link(k.predecessor, k.successor) for k in problem.links])
        best = min(
            max(
                s + a.duration
                for s, a in zip(plain_decode(problem, order), problem.activities, strict=True)
            )
            for order in itertools.permutations(range(5))
            if all(order.index(k.predecessor) < order.index(k.successor) for k in problem.links)
        )
        result = solve(problem, BRIEF)
        assert result.lower_bound <= best == result.makespan, seed


@pytest.mark.parametrize("activities", [[], [Activity(0)], [Activity(0, {0: 9})] * 2])
def test_nothing_to_do_takes_no_time(activities):
    result = solve(Problem(activities, [Resource(1)]))
    assert (result.makespan, result.optimal) == (0, True)


def test_starts_to_go_on_from_may_be_incomplete_and_invalid():
    problem = Problem([Activity(1)] * 3, links=[Link(0, 1), Link(1, 2)])
    assert solve(problem, BRIEF, start_from=[9, None, 0]).starts == (0, 1, 2)


@each_algorithm
def test_lateness_counts_before_makespan(algorithm):
    activities = [Activity(2, {0: 1}), Activity(5), Activity(3, {0: 1}, deadline=3)]
    problem = Problem(activities, [Resource(1)], [Link(0, 1)])
    result = solve(problem, replace(BRIEF, algorithm=algorithm))
    assert (result.lateness, result.makespan) == (0, 10)


@each_algorithm
def test_work_goes_around_a_pin_and_into_a_window_of_capacity(algorithm):
    activities = [Activity(2, {0: 1}, fixed_start=1), Activity(3, {0: 1}), Activity(2, {0: 2})]
    problem = Problem(activities, [Resource(1, ranges=[(4, 6, 2)])])
    assert solve(problem, replace(BRIEF, algorithm=algorithm)).starts == (1, 6, 4)


def test_a_pin_that_no_schedule_can_keep_is_named():
    activities = [Activity(2, {0: 1}), Activity(2, {0: 1}), Activity(1, name="Pour", fixed_start=3)]
    with pytest.raises(ProblemError, match="Pour") as error:
        solve(Problem(activities, [Resource(1)], [Link(0, 2), Link(1, 2)]), BRIEF)
    assert error.value.activities == (2,)


def test_an_invalid_schedule_is_never_returned(monkeypatch):
    monkeypatch.setattr("solver.search.run.check", lambda *_: ["Crane is overloaded."])
    with pytest.raises(RuntimeError, match="Crane is overloaded"):
        solve(crowded(), BRIEF)


def test_a_successor_can_take_a_resource_before_its_predecessor():
    activities = [Activity(2, {0: 1}, earliest_start=1), Activity(3, {0: 1}), Activity(6)]
    links = [Link(0, 1, solver.LinkType.SS, -3), Link(1, 2)]
    assert solve(Problem(activities, [Resource(1)], links), BRIEF).starts == (3, 0, 3)


def test_of_equally_short_schedules_the_one_nearest_the_preferred_starts_wins():
    """The newest activity has no preferred start, and the first is longer than it was."""
    preferred = [14, 6, 10, 0, 12, 2, 8, 4]
    activities = [Activity(2 + (start == 0), {0: 1}, preferred_start=start) for start in preferred]
    result = solve(Problem([Activity(5, {0: 1}), *activities], [Resource(1)]), Params(seed=1))
    assert result.starts == (17, 15, 7, 11, 0, 13, 3, 9, 5)


@each_algorithm
def test_lateness_is_compared_exactly_however_large_it_is(algorithm):
    durations = (90_000_001, 50_000_000, 10_000_000, 20_000_000)
    problem = Problem([Activity(each, {0: 1}, deadline=0) for each in durations], [Resource(1)])
    assert solve(problem, replace(BRIEF, algorithm=algorithm)).lateness == 290_000_001


def test_thousands_of_late_activities_in_minutes_are_not_called_optimal():
    durations = [481 + index * 7919 % 4000 for index in range(3000)]
    problem = Problem([Activity(each, {0: 1}, deadline=0) for each in durations], [Resource(1)])
    result = solve(problem, Params(schedules=30, seed=1, threads=1))
    assert result.lateness > sum(itertools.accumulate(sorted(durations)))
    assert not result.optimal
