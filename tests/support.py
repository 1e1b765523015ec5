"""Small projects, random problems and the plain decoder that the fast one is held to."""

import random
from fractions import Fraction
from pathlib import Path

import solver
from dcs_desktop.assets import EXAMPLES
from dcs_desktop.formats.base import ReadOptions
from dcs_desktop.formats.registry import read_file
from dcs_desktop.formats.tables import csv
from dcs_desktop.scheduling.solving import find_schedule
from dcs_desktop.scheduling.to_problem import to_problem

ROOT = Path(__file__).parent.parent
TABLES = ROOT / "tests" / "formats" / "tables" / "samples"
VERSION_1 = ROOT / "tests" / "formats" / "native" / "samples" / "version-1.dcsproj"
BRIEF = solver.Params(schedules=2000, seed=1, threads=1)


def table(text, **options):
    """Reads CSV text, whose lines may be indented."""
    lines = "\n".join(line.strip() for line in text.strip().split("\n"))
    return csv.read(lines.encode(), ReadOptions(**options))


def solved(project, **options):
    return find_schedule(to_problem(project, **options), BRIEF)


def spans(schedule):
    """Each activity's start and finish, by name."""
    rows = enumerate(schedule.project.activities)
    return {each.name: (schedule.start(row), schedule.finish(row)) for row, each in rows}


def worked_example():
    return to_problem(read_file(EXAMPLES["Worked example"]).project).problem


def half(number):
    return Fraction(number, 2)


def random_problem(seed, count=None, *, dated=False):
    """Shapes vary with the seed: long and short work, small and huge capacities, every link."""
    rng = random.Random(seed)
    count = count or rng.randint(1, 25)
    longest = rng.choice([1, 5, 16, 16, 17, 70, 200, 5000])
    factor = rng.choice([1, 1, 8])
    tops = [1, 4, 255, 256, 65535, 65536, 10**15][: rng.randint(1, 7)]
    resources = []
    for _ in range(rng.choice([0, 1, 2, 4, 9, 70])):
        capacity, ranges = rng.choice(tops), []
        for _ in range(rng.choice([0, 0, 2]) if dated else 0):
            start = rng.randint(0, 3 * longest)
            ranges.append(
                (start, start + rng.randint(0, 2 * longest), rng.randint(0, 2 * capacity))
            )
        resources.append(solver.Resource(capacity, ranges=ranges))
    activities = []
    for _ in range(count):
        used = rng.sample(range(len(resources)), min(len(resources), rng.randint(0, 6)))
        activities.append(
            solver.Activity(
                factor * rng.randint(0, longest),
                {index: rng.randint(0, resources[index].capacity) for index in used},
                earliest_start=rng.choice([0, 0, rng.randint(0, 2 * longest)]) if dated else 0,
                deadline=rng.choice([None, None, rng.randint(0, 6 * longest)]) if dated else None,
            )
        )
    rank, plain, links = rng.sample(range(count), count), rng.random() < 0.4, []
    for _ in range(rng.randint(0, 2 * count) if count > 1 else 0):
        first, second = sorted(rng.sample(range(count), 2))
        kind = solver.LinkType.FS if plain else rng.choice(list(solver.LinkType))
        lag = 0 if plain else factor * rng.randint(-longest, longest)
        links.append(solver.Link(rank[first], rank[second], kind, lag))
    return solver.Problem(activities, resources, links)


def mixed_problem(seed):
    """Small enough for an exact solver, with every feature. Some have no valid schedule."""
    rng = random.Random(seed)
    count, resources, activities, links = rng.randint(5, 12), [], [], []
    for _ in range(rng.randint(1, 3)):
        starts = [rng.randint(0, 20) for _ in range(rng.choice([0, 0, 1, 2]))]
        ranges = [(start, start + rng.randint(1, 8), rng.randint(0, 6)) for start in starts]
        resources.append(solver.Resource(rng.randint(2, 5), ranges=ranges))
    for _ in range(count):
        needs = {
            r: rng.randint(1, each.capacity)
            for r, each in enumerate(resources)
            if rng.random() < 0.7
        }
        activities.append(
            solver.Activity(
                rng.choice([0, *range(1, 9)]),
                needs,
                earliest_start=rng.randint(0, 12) if rng.random() < 0.15 else 0,
                fixed_start=rng.randint(5, 30) if rng.random() < 0.06 else None,
                deadline=rng.randint(5, 30) if rng.random() < 0.15 else None,
            )
        )
    for _ in range(rng.randint(count // 2, 3 * count // 2)):
        ends = sorted(rng.sample(range(count), 2))
        links.append(
            solver.Link(
                *ends, rng.choice(list(solver.LinkType)), rng.choice([0, rng.randint(-5, 5)])
            )
        )
    return solver.Problem(activities, resources, links)


def random_order(problem, rng):
    order, left = [], list(range(len(problem.activities)))
    while left:
        held = {link.successor for link in problem.links if link.predecessor in left}
        order.append(rng.choice([index for index in left if index not in held]))
        left.remove(order[-1])
    return order


def keeps_precedence(problem, order):
    place = {activity: index for index, activity in enumerate(order)}
    return sorted(order) == list(range(len(problem.activities))) and all(
        place[link.predecessor] < place[link.successor] for link in problem.links
    )


def plain_decode(problem, order):
    """The serial scheme, as its definition reads."""
    activities, starts = problem.activities, {}
    edges = {time for each in problem.resources for span in each.ranges for time in span[:2]}

    def free(index, time):
        resource = problem.resources[index]
        covering = [units for start, end, units in resource.ranges if start <= time < end]
        running = [a for a, start in starts.items() if 0 <= time - start < activities[a].duration]
        used = sum(activities[other].demands.get(index, 0) for other in running)
        return [resource.capacity, *covering][-1] - used

    def fits(activity, start):
        times = [time for time in {start, *edges} if start <= time < start + activity.duration]
        return all(
            free(r, time) >= units for r, units in activity.demands.items() for time in times
        )

    for index in order:
        activity = activities[index]
        ready = activity.earliest_start
        for link in problem.links:
            if link.successor == index:
                time = starts[link.predecessor] + link.lag
                time += activities[link.predecessor].duration * (link.type[0] == "F")
                ready = max(ready, time - activity.duration * (link.type[1] == "F"))
        candidates = sorted(time for time in {ready, *edges} if time >= ready)
        starts[index] = next(time for time in candidates if fits(activity, time))
        edges |= {starts[index], starts[index] + activity.duration}
    return [starts[index] for index in range(len(activities))]
