import numpy as np
import pytest

from benchmarks.generator import planner_like
from dcs_desktop.assets import EXAMPLES
from dcs_desktop.diagram import layout
from dcs_desktop.diagram.routing import Router
from dcs_desktop.editing import edits
from dcs_desktop.formats.registry import read_file
from tests.support import TABLES, table

PROJECTS = {name: read_file(path).project for name, path in EXAMPLES.items()}
PROJECTS |= {
    "large": planner_like(300),
    "summaries": read_file(TABLES / "summary-rows.csv").project,
}


def arranged(project):
    placed = layout.arrange(project)
    number = {each: index for index, each in enumerate(placed)}
    edges = [(number[link.predecessor], number[link.successor]) for link in project.links]
    return np.array(list(placed.values())), edges


@pytest.mark.parametrize("name", PROJECTS)
def test_links_run_left_to_right_and_through_no_box(name):
    corners, edges = arranged(PROJECTS[name])
    router = Router(corners)
    assert len(np.unique(corners, axis=0)) == len(corners)
    for first, second in edges:
        assert corners[first, 0] < corners[second, 0]
        route = router.route(first, second)
        steps = np.linspace(0, len(route) - 1, 600)
        points = np.column_stack([np.interp(steps, range(len(route)), axis) for axis in route.T])
        inside = points[:, None] - corners
        assert (
            not ((inside > 0.5) & (inside < (layout.BOX_WIDTH - 0.5, layout.BOX_HEIGHT - 0.5)))
            .all(axis=2)
            .any()
        )


def test_a_shuffled_tree_has_no_crossings():
    rows = [f"{n},A,1,{n // 2 or ''}" for n in sorted(range(1, 32), key=lambda n: n * 17 % 31)]
    corners, edges = arranged(table("\n".join(["Id,Name,Duration,Predecessors", *rows])).project)
    assert layout.crossings(corners, edges) == 0
    assert layout.crossings([(0, 0), (1, 1), (0, 1), (1, 0)], [(0, 1), (2, 3)]) == 1


def test_a_cycle_can_still_be_arranged():
    corners, _ = arranged(read_file(TABLES / "cycle.csv").project)
    assert len(np.unique(corners, axis=0)) == 6


def test_a_box_without_a_position_goes_after_its_predecessor_and_on_no_other():
    project = table("Id,Name,Duration,Predecessors\n1,A,1,\n2,B,1,1\n3,C,1,1").project
    placed = layout.positions(edits.move(project, {"1": (0.0, 0.0), "2": (layout.COLUMN, 0.0)}))
    assert placed["3"] == (layout.COLUMN, layout.ROW)
