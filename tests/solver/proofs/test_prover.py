"""The prover beside a search."""

import pickle
import subprocess
import sys
from dataclasses import replace

import pytest

from solver import Activity, Params, Problem, Resource, solve
from solver.detailed import as_detailed
from solver.proofs.prover import MOST_PROCESSES
from solver.search.islands import Islands
from tests.support import ROOT, worked_example

PATIENT = Params(seconds=120, seed=1, threads=1)


@pytest.fixture
def processes(monkeypatch):
    started, popen = [], subprocess.Popen

    def start(*arguments, **options):
        started.append(popen(*arguments, **options))
        return started[-1]

    monkeypatch.setattr(subprocess, "Popen", start)
    monkeypatch.setattr(Islands, "raise_bound", lambda *_: None)
    return started


@pytest.mark.parametrize("form", [lambda problem: problem, as_detailed])
def test_a_proof_ends_the_search_and_the_process(processes, form):
    result = solve(form(worked_example()), PATIENT)
    assert (result.makespan, result.lower_bound, result.optimal) == (44, 44, True)
    assert [each.poll() is None for each in processes] == [False]


def test_the_search_adopts_shorter_schedules(processes, monkeypatch):
    monkeypatch.setattr(Islands, "advance", lambda *_, **__: None)
    crew = [Activity(days, {0: 1}) for days in (2, 2, 2, 3, 3)]
    result = solve(Problem(crew, [Resource(2)]), PATIENT)
    assert (result.baseline, result.makespan, result.optimal) == (7, 6, True)


def test_a_proof_with_deadlines_is_no_bound_on_the_makespan(processes):
    problem = worked_example()
    urgent = [replace(each, deadline=9 + n % 5) for n, each in enumerate(problem.activities[:8])]
    result = solve(replace(problem, activities=[*urgent, *problem.activities[8:]]), PATIENT)
    assert result.optimal
    assert result.lower_bound <= 44


def test_a_prover_that_dies_is_replaced(processes):
    def kill_the_first(_):
        for each in processes[:1]:
            each.kill()

    result = solve(worked_example(), PATIENT, on_progress=kill_the_first)
    assert (result.makespan, result.optimal) == (44, True)
    assert [each.poll() is None for each in processes] == [False, False]


def test_a_prover_that_keeps_dying_costs_only_the_proof(processes):
    slices = []

    def should_stop():
        for each in processes:
            each.kill()
        slices.extend(processes[MOST_PROCESSES - 1 :])
        return len(slices) > 30

    result = solve(worked_example(), PATIENT, should_stop=should_stop)
    assert (result.makespan, result.optimal, len(processes)) == (44, False, MOST_PROCESSES)


def test_a_search_with_no_time_left_does_not_spoil_the_next():
    script = (
        "from solver.proofs.clauses import Clauses; c = Clauses(); c.variable(0, 9);"
        "c.solve(1e-9); print(c.solve(60))"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, cwd=ROOT)
    assert (done.returncode, done.stdout.strip()) == (0, b"True")


def test_stop_ends_the_process(processes):
    solve(worked_example(), PATIENT, should_stop=lambda: bool(processes))
    assert processes[0].poll() is not None


def test_a_run_that_has_to_repeat_does_without_it(processes):
    solve(worked_example(), replace(PATIENT, schedules=300_000))
    assert not processes


def test_a_turn_that_overruns_ends_the_process():
    script = (
        "from solver.proofs import examiner as e; e._LONGEST_OVERRUN = 0.05;"
        "e.Examiner.examine = lambda *_: sum(range(10**15)); e.main()"
    )
    requests = pickle.dumps(as_detailed(worked_example())) + pickle.dumps(((0, 0, 44), 0.05))
    done = subprocess.run(
        [sys.executable, "-c", script], input=requests, capture_output=True, cwd=ROOT, timeout=120
    )
    assert (done.returncode, done.stdout, done.stderr[:7]) == (1, b"", b"Timeout")
