"""Runs the prover beside a search. Pumpkin holds the GIL and cannot be interrupted."""

from __future__ import annotations

import pickle
import subprocess
import threading
import time
from contextlib import suppress
from copy import copy
from queue import SimpleQueue
from typing import IO, cast

from solver.detailed import DetailedProblem, as_detailed
from solver.problem import Problem
from solver.proofs.finding import Finding, Score
from solver.runtime.helpers import start_helper

_TURN_SECONDS = 0.25
_FIRST_SECONDS = 0.6
"""The time that it gets whatever its share. Most proofs take less, its start included."""
_SMALL, _LEAST_SHARE = 60, 0.08
"""With so many users of resources it may run all the time. With more it seldom succeeds late."""
_USERS_A_SECOND = 600
"""A larger project's search has the cores to itself for longer, since it is still gaining."""
_SHORTEST_STALL, _STALLED_SHARE = 0.05, 0.2
MOST_ACTIVITIES = 5_000
MOST_PROCESSES = 4
"""Pumpkin aborts if a turn happens to end just as it has undone all of its decisions."""


class Prover:
    """No method waits for the process. If that dies, another follows, but only a few times."""

    def __init__(self, problem: Problem, users: int) -> None:
        """`users` is how many activities need a resource that can be short."""
        self._problem = problem
        self._share = max(_LEAST_SHARE, (_SMALL / max(1, users)) ** 3)
        self._wait = users / _USERS_A_SECOND
        self._began = self._improved = time.perf_counter()
        self._score: Score = ()
        self._requests: SimpleQueue[Score | None] = SimpleQueue()
        self._findings: SimpleQueue[Finding | None] = SimpleQueue()
        """None says that the process has died."""
        self._process: subprocess.Popen[bytes] | None = None
        self._is_busy, self._spent, self._started = False, 0.0, 0
        self._settled: Score = ()

    def follow(self, score: Score) -> Finding | None:
        """Takes the best score, often. Gives it a turn if that has stalled, and passes news on."""
        now = time.perf_counter()
        if score != self._score:
            self._score, self._improved = score, now
        if not self._findings.empty():
            finding, self._is_busy = self._findings.get(), False
            self._settled = finding.score if finding and finding.is_final else ()
            if finding is None:
                self.close()
                self._process, self._requests = None, SimpleQueue()
            return finding
        if self._process is None and self._started == MOST_PROCESSES:
            return None
        age = now - self._began
        has_stalled = now - self._improved > max(_SHORTEST_STALL, _STALLED_SHARE * min(age, 2))
        has_time = age > self._wait and self._spent < _FIRST_SECONDS + self._share * age
        if has_stalled and has_time and not (self._is_busy or score == self._settled):
            self._is_busy = True
            self._requests.put(score)
            if self._process is None:
                with suppress(OSError):
                    self._start()
        return None

    def close(self) -> None:
        """Ends the process at once."""
        self._requests.put(None)
        if self._process:
            self._process.kill()
            self._process.wait()

    def _start(self) -> None:
        self._started += 1
        self._process = start_helper(
            "solver.proofs.examiner",
            variables={"OPENBLAS_NUM_THREADS": "1"},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
        )
        # Other threads may add to the problem's cached properties while it is being sent.
        problem = self._problem
        detailed = copy(problem) if isinstance(problem, DetailedProblem) else as_detailed(problem)
        threading.Thread(target=self._talk, args=(self._process, detailed), daemon=True).start()

    def _talk(self, process: subprocess.Popen[bytes], problem: DetailedProblem) -> None:
        requests, answers = cast(IO[bytes], process.stdin), cast(IO[bytes], process.stdout)
        with suppress(OSError, EOFError, pickle.PickleError), requests, answers:
            pickle.dump(problem, requests)
            while score := self._requests.get():
                began = time.perf_counter()
                try:
                    pickle.dump((score, _TURN_SECONDS), requests)
                    requests.flush()
                    finding = pickle.load(answers)
                finally:
                    self._spent += time.perf_counter() - began
                self._findings.put(finding)
        self._findings.put(None)
