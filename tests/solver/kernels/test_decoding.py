import random

import pytest

from solver import Activity, Link, LinkType, Problem, Resource, check
from solver.kernels import lists, schemes
from solver.kernels.data import (
    BACKWARD,
    BREAKPOINTS,
    FORWARD,
    NARROW_MASKS,
    NEVER,
    WIDE_MASKS,
)
from solver.presolve.to_instance import presolve
from solver.runtime.jit import from_python
from solver.search.allocation import new_workspace
from tests.support import plain_decode, random_order, random_problem, worked_example

random_list = from_python(lists.random_list)
decode_serial = from_python(schemes.decode_serial)
decode_parallel = from_python(schemes.decode_parallel)


class Decoder:
    def __init__(self, problem):
        self.presolved = presolve(problem)
        self.work = new_workspace(self.presolved, seed=0)

    def serial(self, order, direction=FORWARD):
        self.work.order[:] = order
        decode_serial(self.presolved.instance, direction, 0, self.work, NEVER)
        return (self.work.starts * self.presolved.period).tolist()

    def parallel(self, order):
        self.work.order[:] = order
        decode_parallel(self.presolved.instance, FORWARD, self.work)
        return (self.work.starts * self.presolved.period).tolist()


def test_the_worked_examples_list_decodes_to_47():
    problem = worked_example()
    order = [n - 1 for n in (1, 2, 3, 7, 5, 6, 13, 4, 14, 9, 16, 8, 17, 10, 12, 15, 19, 11, 18)]
    starts = Decoder(problem).serial(order)
    assert max(s + a.duration for s, a in zip(starts, problem.activities, strict=True)) == 47


@pytest.mark.parametrize("dated", [False, True])
def test_the_fast_decoder_equals_the_plain_one(dated):
    profiles = set()
    for seed in range(300):
        problem, rng = random_problem(seed, dated=dated), random.Random(seed)
        decoder = Decoder(problem)
        profiles.add(decoder.work.profile)
        for _ in range(2):
            order = random_order(problem, rng)
            assert decoder.serial(order) == plain_decode(problem, order), seed
    assert profiles == {NARROW_MASKS, WIDE_MASKS, BREAKPOINTS}


def test_decoding_backward_is_decoding_the_mirrored_problem():
    flip = {"S": "F", "F": "S"}
    for seed in range(150):
        problem = random_problem(seed)
        links = [
            Link(k.successor, k.predecessor, LinkType(flip[k.type[1]] + flip[k.type[0]]), k.lag)
            for k in problem.links
        ]
        mirrored = Problem(problem.activities, problem.resources, links)
        order = random_order(mirrored, random.Random(seed))
        assert Decoder(problem).serial(order, BACKWARD) == plain_decode(mirrored, order), seed


def test_the_parallel_scheme_starts_what_fits_before_what_has_priority():
    activities = [Activity(1), Activity(3, {0: 1}), Activity(3, {0: 1})]
    decoder = Decoder(Problem(activities, [Resource(1)], [Link(0, 1)]))
    assert decoder.serial([0, 1, 2]) == [0, 1, 4]
    assert decoder.parallel([0, 1, 2]) == [0, 3, 0]


def test_the_parallel_scheme_leaves_a_list_for_its_own_valid_schedule():
    for seed in range(150):
        problem = random_problem(seed, dated=seed % 2)
        decoder = Decoder(problem)
        starts = decoder.parallel(random_order(problem, random.Random(seed)))
        assert check(problem, starts) == [], seed
        assert plain_decode(problem, decoder.work.order.tolist()) == starts, seed


@pytest.mark.parametrize("direction", [FORWARD, BACKWARD])
def test_the_parallel_scheme_gives_the_same_with_and_without_a_queue(direction):
    for seed in range(60):
        rng = random.Random(seed)
        count, capacities = rng.choice([1, 9, 64, 65, 200]), [rng.choice([3, 255]) for _ in "ab"]
        activities = [
            Activity(rng.randint(0, 16), {r: rng.randint(0, c) for r, c in enumerate(capacities)})
            for _ in range(count)
        ]
        pairs = {tuple(sorted(rng.sample(range(count), 2))) for _ in range(count - 1)}
        links = [Link(*pair, lag=rng.choice([0, 0, 70])) for pair in sorted(pairs)]
        decoder = Decoder(Problem(activities, list(map(Resource, capacities)), links))
        instance, work, found = decoder.presolved.instance, decoder.work, []
        assert len(work.queue)
        random_list(instance.networks[direction], work)
        order = work.order.copy()
        for each in (work, work, work._replace(queue=work.queue[:0])):
            work.order[:] = order
            makespan = decode_parallel(instance, direction, each)
            found.append((makespan, work.starts.tolist(), work.order.tolist()))
        assert found[0] == found[1] == found[2], seed


def test_a_large_project_with_many_resources_has_no_queue():
    activities = [Activity(1 + n % 4, {n % 60: 1, 60: 1}) for n in range(600)]
    decoder = Decoder(Problem(activities, [Resource(1)] * 60 + [Resource(3)]))
    assert (decoder.work.profile, len(decoder.work.queue)) == (NARROW_MASKS, 0)


def test_a_project_with_long_lags_has_no_queue():
    activities = [Activity(1 + n % 4, {0: 1}) for n in range(9)]
    decoder = Decoder(Problem(activities, [Resource(2)], [Link(0, 1, lag=1440)]))
    assert (decoder.work.profile, len(decoder.work.queue)) == (NARROW_MASKS, 0)


def test_common_factors_idle_resources_and_implied_links_are_dropped():
    activities = [Activity(8, {0: 50, 1: 1}), Activity(16, {0: 100, 1: 1}), Activity(24, {0: 50})]
    links = [Link(0, 1), Link(1, 2), Link(0, 2)]
    presolved = presolve(Problem(activities, [Resource(120), Resource(2)], links))
    assert presolved.period == 8
    assert presolved.instance.capacity.tolist() == [2]
    assert presolved.instance.networks[FORWARD].successors.other.tolist() == [1, 2]


def test_a_list_that_puts_successors_first_over_loose_links_decodes_to_a_valid_schedule():
    rewound = 0
    for seed in range(300):
        problem = random_problem(seed, dated=seed % 2)
        decoder = Decoder(problem)
        random_list(decoder.presolved.instance.networks[FORWARD], decoder.work)
        assert check(problem, decoder.serial(decoder.work.order.copy())) == [], seed
        rewound += bool(decoder.work.last.rewound)
    assert rewound > 20


def test_two_eggs_side_by_side_decode_as_each_does_alone_and_give_up_only_past_the_limit():
    side_by_side = from_python(schemes.decode_side_by_side)
    problem = worked_example()
    decoder, twin = Decoder(problem), Decoder(problem).work
    instance, outcomes = decoder.presolved.instance, set()
    for seed in range(100):
        expected = []
        for work, limit in ((decoder.work, 50), (twin, NEVER)):
            work.order[:] = random_order(problem, random.Random(seed + limit))
            work.egg.direction, work.egg.limit = FORWARD, limit
            expected.append(plain_decode(problem, work.order.tolist()))
        side_by_side(instance, decoder.work, twin)
        assert twin.starts.tolist() == expected[1]
        makespan = (expected[0] + instance.duration).max()
        assert decoder.work.egg.makespan == (makespan if makespan <= 50 else schemes.GAVE_UP)
        outcomes.add(makespan <= 50)
    assert outcomes == {True, False}
