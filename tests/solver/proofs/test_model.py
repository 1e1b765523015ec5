"""The prover's model: it rules out no schedule that exists, and nearly all others."""

import random

import pytest

from solver import (
    Activity,
    Link,
    LinkType,
    Params,
    Problem,
    ProblemError,
    Resource,
    check,
    passes,
    solve,
)
from solver.detailed import Detail, DetailedProblem, Landing, as_detailed
from solver.proofs.examiner import Examiner
from solver.proofs.model import Model
from solver.proofs.windows import Goal
from solver.worktime import WorkTime
from tests.solver.detailed_support import PlainDecoder, detailed_problem
from tests.support import mixed_problem


def score_of(problem, starts):
    return passes.score(problem, passes.forward_pass(problem, starts))


def test_no_valid_schedule_is_ruled_out():
    for seed in range(300):
        problem = detailed_problem(seed, random.Random(seed).randint(2, 9))
        best = solve(problem, Params(schedules=500, seed=1, threads=1)).starts
        plain = [start for start, _ in PlainDecoder(problem).decode(range(len(best)))]
        for score in {score_of(problem, each) for each in (best, plain)}:
            for aims in (1, 2, 3):
                assert Model(problem, Goal(*score[:aims])).search(60), seed


def test_work_may_end_where_a_pause_begins_however_it_would_land():
    parts = [Activity(4), Activity(4)], [], [Link(0, 1, LinkType.FF)]
    details = {1: Detail(landing=Landing.OPENING)}
    problem = DetailedProblem(*parts, [WorkTime([(4, 20)])], [1], [0, 0], [0], details)
    assert Examiner(problem).examine((0, 0, 5), 60).starts == [0, 0]


def test_nearly_all_best_schedules_with_calendars_are_proved():
    proved = 0
    for seed in range(200):
        problem = detailed_problem(seed, 7, longest=5)
        best = solve(problem, Params(schedules=2000, seed=1, threads=1)).starts
        proved += Examiner(problem).examine(score_of(problem, best), 60).is_best
    assert proved >= 170


def test_it_agrees_with_cpsat_on_ordinary_problems():
    cpsat, bettered = pytest.importorskip("benchmarks.cpsat"), 0
    for seed in range(150):
        problem = mixed_problem(seed)
        try:
            first = solve(problem, Params(schedules=1))
        except ProblemError:
            continue
        best = 0, *cpsat.solve_with_cpsat(problem, 60, workers=1).found[-1][1:]
        examiner = Examiner(as_detailed(problem))
        if (score := (0, first.lateness, first.makespan)) > best:
            starts = examiner.examine(score, 60).starts
            assert starts, seed
            assert first.lateness > best[1] or check(problem, starts) == [], seed
            bettered += 1
        assert examiner.examine(best, 60).is_best, seed
    assert bettered > 10


def test_numbers_that_are_too_large_prove_nothing():
    problem = Problem([Activity(10**9, {0: 1})] * 2, [Resource(1)])
    finding = Examiner(as_detailed(problem)).examine((0, 0, 2 * 10**9 + 1), 60)
    assert (finding.is_final, finding.is_best) == (True, False)
