from dataclasses import replace

import pytest

from dcs_desktop.editing import edits
from dcs_desktop.model.precedence import Precedence
from dcs_desktop.model.project import Link
from tests.support import table

PLAN = table("""
    Id,Name,Duration,Predecessors,Level
    S,Shell,,,1
    1,Dig,1,,2
    2,Pour,1,1,2
    3,Roof,1,S,1
    4,Fence,1,,1
""").project


@pytest.mark.parametrize(
    ("link", "cycle"),
    [
        (("2", "1"), ["2", "1", "2"]),
        (("3", "2"), ["3", "2", "S", "3"]),
        (("4", "4"), ["4", "4"]),
        (("3", "4"), None),
        (("1", "3"), None),
    ],
)
def test_the_cycle_that_a_link_would_close(link, cycle):
    assert Precedence(PLAN).cycle(*link) == cycle


def test_a_link_that_only_follows_a_cycle_is_not_on_it():
    project = replace(PLAN, links=(*PLAN.links, Link("2", "1")))
    assert Precedence(project).on_cycles(project.links) == [Link("1", "2"), Link("2", "1")]


def test_a_chain_is_refused_if_its_own_links_close_the_cycle():
    with pytest.raises(edits.EditError, match="cycle"):
        edits.chain(PLAN, ["3", "4", "1"])
