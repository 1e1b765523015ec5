import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from dcs_desktop.formats.tables.delimited import split_text
from dcs_desktop.formats.tables.sheet import Sheet
from dcs_desktop.ui.dialogs.import_preview import ImportDialog


@pytest.fixture
def preview(qtbot):
    parent = QWidget()
    qtbot.addWidget(parent)
    return lambda *sheets: ImportDialog(parent, "plan", lambda *_: list(sheets))


def pick(box, text):
    box.setCurrentText(text)
    box.activated.emit(box.currentIndex())


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        ("Name,Duration,Cost,Custom: Zone\nDig,1,500,North", True),
        ("Name,Start,Finish\nDig,2027-03-01,2027-03-02", True),
        ("Phase,Duration\nDig,1", False),
        ("Name,Duration,Pump\nDig,1,2", False),
        ("Name,Duration\nGround,\nDig,1", False),
    ],
)
def test_it_opens_only_for_a_guess(preview, text, plain):
    assert preview(split_text(text)).needs_no_preview == plain


def test_columns_are_marked_as_resources_or_custom_fields(preview):
    dialog = preview(split_text("Phase,Duration,Pump,Owner,Who,Workers\nDig,1,2,Ann,Bob,3"))
    assert [box.currentText() for box in dialog.roles] == [
        "Name", "Duration", "A custom field", "A custom field", "Resources", "A resource's units",
    ]  # fmt: skip
    assert 'The column "Phase" was taken for Name' in dialog.report.toPlainText()
    for column, choice in {2: "A resource's units", 3: "Resources", 5: "A custom field"}.items():
        pick(dialog.roles[column], choice)
    (dig,) = dialog.contents.project.activities
    assert (dig.demands, dig.custom) == ({"Ann": 1, "Bob": 1, "Pump": 2}, {"Workers": "3"})


def test_another_sheet_can_be_chosen(preview):
    dialog = preview(*(Sheet([["Name", "Days"], [name, "1"]], name) for name in ("North", "South")))
    pick(dialog.sheet, "South")
    assert dialog.contents.project["1"].name == "South"


def test_enter_imports_once_the_order_of_dates_is_chosen(preview, qtbot):
    dialog = preview(split_text("Name,Duration,Start\nDig,1,01/03/2027"))
    with qtbot.waitActive(dialog):
        dialog.show()
    assert not dialog.import_button.isEnabled()
    pick(dialog.order, "Day first")
    qtbot.keyClick(dialog.focusWidget(), Qt.Key.Key_Return)
    assert dialog.result() == ImportDialog.DialogCode.Accepted
