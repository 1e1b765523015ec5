import pytest

from dcs_desktop.editing.fields import WINDOW_FIELDS
from dcs_desktop.ui.document.document import Document
from dcs_desktop.ui.tables.activities import COLUMNS


@pytest.mark.parametrize("name", ["project", "params", "notes", "source", "schedule"])
def test_nobody_else_can_assign_its_state(qapp, name):
    with pytest.raises(AttributeError):
        setattr(Document(), name, None)


def test_the_table_and_the_inspector_have_every_field(user):
    assert WINDOW_FIELDS.keys() <= set(COLUMNS) & user.views.inspector.editors.keys()
