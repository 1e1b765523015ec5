"""What a decode costs with three calendars, beside the same project on one."""

from __future__ import annotations

from collections.abc import Sequence

from benchmarks.generator import on_calendars, planner_like
from benchmarks.instances import instances
from dcs_desktop.model.project import Project
from dcs_desktop.scheduling.to_problem import to_problem
from solver import Params, solve

_TURNS = 5


def _compare(projects: Sequence[Project], schedules: int) -> str:
    """Projects that are proved optimal before their budget is used are left out."""
    params, costs = Params(schedules=schedules, seed=1, threads=1), []
    for project in projects:
        problems = [to_problem(each).problem for each in (project, on_calendars(project, 3))]
        turns = [[solve(each, params) for each in problems] for _ in range(_TURNS)]
        if not any(each.optimal for each in turns[0]):
            sides = zip(*turns, strict=True)
            costs.append([min(run.seconds / run.schedules for run in runs) for runs in sides])
    one, three = (1e6 * sum(side) / len(costs) for side in zip(*costs, strict=True))
    return f"{len(costs)} | {one:.1f} | {three:.1f} | {three / one:.2f}"


def main() -> None:
    print("| group | projects | one calendar, µs | three, µs | ratio |\n|---|---|---|---|---|")
    j120 = [each.project() for each in instances("j120")[::30]]
    print(f"| J120 | {_compare(j120, 50_000)} |", flush=True)
    planned = [planner_like(300, seed) for seed in (1, 4, 7)]
    print(f"| planner-like, 300 activities | {_compare(planned, 5_000)} |")


if __name__ == "__main__":
    main()
