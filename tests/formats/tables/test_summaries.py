from tests.support import table


def test_a_date_that_a_summary_cannot_have_is_reported():
    contents = table("Id,Name,Duration,Parent,Finish by\n1,Shell,,,day 2\n2,Walls,5,1,\n")
    assert any("a summary has no Finish by" in str(each) for each in contents.notes)
