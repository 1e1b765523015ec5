import solver
from dcs_desktop.analysis.schedule_analysis import Analysis
from dcs_desktop.assets import EXAMPLES
from dcs_desktop.formats.registry import read_file
from dcs_desktop.scheduling.solving import find_schedule
from dcs_desktop.scheduling.to_problem import to_problem


def test_a_search_brings_the_bridge_deck_within_its_deadline():
    contents = read_file(EXAMPLES["Bridge deck"])
    mapping = to_problem(contents.project)
    first = find_schedule(mapping)
    best = find_schedule(mapping, solver.Params(schedules=5000, seed=1, threads=1))
    assert first.makespan - best.makespan >= 3
    assert (len(Analysis(first).misses), Analysis(best).misses) == (1, [])
    assert [*contents.notes, *mapping.notes] == []
