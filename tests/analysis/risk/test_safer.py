import random
from dataclasses import replace
from fractions import Fraction

from dcs_desktop.analysis.risk.safer import find_safer, is_a_gain
from dcs_desktop.analysis.risk.simulation import simulate
from dcs_desktop.analysis.risk.wording import offer_text
from dcs_desktop.editing.edits import put_resource
from dcs_desktop.model.handover import PlannedHandover
from dcs_desktop.model.limits import MOST_UNITS
from dcs_desktop.scheduling.solving import reopened, valid_times
from dcs_desktop.scheduling.to_problem import to_problem
from tests.analysis.risk.support import SHAKY, outlook_of, uncertain
from tests.analysis.risk.test_runs import with_ranges
from tests.scheduling.random_projects import random_project
from tests.support import BRIEF

# The shortest plan lets Steady go first, though Shaky may take far longer than its float.
TRAP = """Id,Name,Duration,Predecessors,Resources,Deadline
    A,Ready steady,2,,Crew,
    B,Steady,11,A,,{}
    C,Ready shaky,2,,Crew,
    D,Shaky,9,C,,

    Resource,Capacity
    Crew,1"""


def offer_for(outlook, schedules=100):
    return list(find_safer(outlook, replace(BRIEF, schedules=schedules), lambda: False))[-1]


def test_it_lets_the_uncertain_work_go_first():
    offer = offer_for(outlook_of(uncertain(TRAP.format(""), D=(9, 19))))
    assert offer_text(offer) == (
        "A safer order of work brings P80 from 21 days to 19 days, 2 days sooner. "
        "The planned finish moves from 13 days to 15 days."
    )


def test_it_misses_no_deadline_that_the_plan_keeps():
    assert offer_for(outlook_of(uncertain(TRAP.format(13), D=(9, 19)))).after is None


def test_without_a_scarce_resource_there_is_nothing_to_search():
    offer = offer_for(outlook_of(uncertain("Id,Name,Duration\nA,Dig,4", A=(2, 9)), 100))
    assert offer_text(offer).startswith("No resource holds this schedule up")


def test_an_offer_is_valid_and_gives_its_figure_again_when_it_is_reopened():
    offers = 0
    for seed in range(60):
        project = with_ranges(random_project(seed, 12, any_rules=True))
        if after := offer_for(outlook_of(project, 500), 30).after:
            mapping = to_problem(after.schedule.project)
            assert valid_times(mapping, after.schedule.starts), seed
            again = list(simulate(reopened(mapping, after.schedule.starts), 500))[-1]
            assert again.percentile(80) == after.percentile(80), seed
            offers += 1
    assert offers >= 2


def test_handovers_that_do_not_fit_leave_every_run_the_plan():
    rng = random.Random(1)
    for seed in range(25):
        project = random_project(seed, 8, any_rules=True)
        ids, names = [*project.rows, "gone"], [*project.resources_by_name, "gone"]
        units = Fraction(1, 7), Fraction(1), Fraction(MOST_UNITS)
        wild = tuple(PlannedHandover(*map(rng.choice, (names, ids, ids, units))) for _ in range(30))
        outlook = outlook_of(replace(project, handovers=wild), 5)
        assert set(outlook.days) == {outlook.plan.days}, seed


def test_handovers_follow_a_renamed_resource():
    project = offer_for(outlook_of(uncertain(SHAKY))).after.schedule.project
    (crew,) = project.resources
    renamed = put_resource(project, replace(crew, name="Gang"), crew)
    assert {each.resource for each in renamed.handovers} == {"Gang"}


def test_it_gives_up_no_date_that_was_likely():
    text = TRAP.format("").replace("D,Shaky,9,C,,", "D,Shaky,9,C,,\n    E,Inspect,1,A,,5")
    assert offer_for(outlook_of(uncertain(text, D=(9, 19)))).after
    assert offer_for(outlook_of(uncertain(text, D=(9, 19), E=(1, 3)))).after is None


def test_a_gain_that_is_lost_in_the_noise_is_not_offered():
    assert not is_a_gain(110.03, 110)
    assert is_a_gain(2000.2, 2000)
    assert is_a_gain(2.03, 2)
