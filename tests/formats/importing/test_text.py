import pytest

from dcs_desktop.formats.base import FileError
from dcs_desktop.formats.importing.text import decode


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", "Fundação\nMaçonnerie – côté rue"),
        ("cp1252", "Gerüst\nAußenputz\nFläche 12 m²"),
        ("mac_roman", "Cimentación\nAlbañilería"),
        ("cp850", "Gerüst\nAußenwände\nTüren"),
        ("cp1250", "Wykop pod ławy\nŚciany nośne\nWięźba"),
        ("cp1251", "Земляные работы\nФундамент\nМонтаж каркаса здания"),
        ("cp932", "基礎工事\nコンクリート打設"),
        ("gbk", "土方开挖\n基础施工\n主体结构验收"),
        ("cp949", "기초 공사\n콘크리트 타설\n마감 작업을 시작합니다"),
    ],
)
def test_a_code_page_is_recognised_and_reported(encoding, names):
    text, notes = "Name,Duration\n" + names.replace("\n", ",3\n") + ",2\n", []
    assert decode(text.encode(encoding), None, notes) == text
    assert "--encoding" in notes[0]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-32"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\r\r\n"])
def test_unicode_with_any_line_end_needs_no_note(encoding, end):
    notes = []
    assert (
        decode(f"Name,Duration{end}基础é,1".encode(encoding), None, notes)
        == "Name,Duration\n基础é,1"
    )
    assert notes == []


def test_a_stray_byte_in_utf8_is_refused_by_line():
    with pytest.raises(FileError, match="Line 2 is not utf-8"):
        decode("Fundação\nNo".encode() + b"\xeb", None, [])


def test_the_user_can_name_the_encoding():
    assert decode("é".encode("cp437"), "cp437", []) == "é"
    with pytest.raises(FileError, match="no text encoding called x"):
        decode(b"a", "x", [])
