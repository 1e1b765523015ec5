"""From bytes to text, however the file was saved."""

from __future__ import annotations

import codecs
import re

from dcs_desktop.formats.base import FileError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LATIN_PAGES = ("cp1252", "cp1250", "cp1254", "mac_roman", "cp850")
_OTHER_PAGES = [
    "cp1251",
    "cp1253",
    "cp1255",
    "cp1256",
    "cp874",
    "cp932",
    "gb18030",
    "cp949",
    "big5",
]
_ALPHABETS = (
    "áéíóúüñºª", "äöüßé", "àâçéèêëîïôùûœ", "áàâãçéêíóôõúºª", "àèéìòù", "åäöé", "æøåé",
    "ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áéíóöőúüű", "ăâîşţ", "čćđšž", "çğıöşü",
)  # fmt: skip
_PUNCTUATION = "–—‘’“”„«»…€£¥¢©®™°²³§×½¼¿¡·•\u00a0"
_SAMPLE = 200_000


def decode(data: bytes, encoding: str | None, notes: list[str]) -> str:
    """Decodes a file to text with \\n line ends, or raises `FileError`.

    A byte-order mark outranks `encoding`. If a code page has to be guessed, `notes` says so.
    """
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), encoding)
    if encoding is None:
        encoding = _unicode_form(data)
    if encoding is None:
        encoding = _code_page(data[:_SAMPLE])
        notes.append(
            f"The file does not name its encoding and was read as {encoding}. If letters look "
            "wrong, save it as UTF-8, or choose the encoding (Import table, or --encoding)."
        )
    try:
        text = data.decode(encoding)
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise FileError(f"Line {line} is not {encoding} text. Save the file as UTF-8.") from None
    except LookupError:
        raise FileError(f"There is no text encoding called {encoding}.") from None
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    if "\0" in text or (data and not data.strip(b"\0")):
        raise FileError("It is not a text file, or it is damaged: it holds zero bytes.")
    if not text.strip():
        raise FileError("The file is empty.")
    return re.sub(r"\r+\n|\r", "\n", text) if "\r" in text else text


def _unicode_form(data: bytes) -> str | None:
    """UTF-8 or a UTF-16, if data without a byte-order mark looks like one; else None."""
    head = data[:2000]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if abs(even - odd) > len(head) // 10:
        return "utf-16-le" if odd > even else "utf-16-be"
    text = data.decode("utf-8", "replace")
    damaged = text.count("\ufffd") - data.count("\ufffd".encode())
    # UTF-8 with a few stray bytes is refused by line, not misread whole as a code page.
    sound = len(re.findall(r"[\xa0-\u017f\u2010-\u20ac]", text)) if damaged else 0
    return "utf-8" if damaged <= sound // 2 else None


def _code_page(data: bytes) -> str:
    """Guesses the code page of text that is not Unicode.

    Detectors are poor on a few accented words, so Latin pages are told apart by alphabet.
    """
    data = data[: data.rfind(b"\n") + 1] if len(data) == _SAMPLE else data
    oddities, latin = min(
        (_misplaced_characters(data.decode(page, "replace")), rank)
        for rank, page in enumerate(_LATIN_PAGES)
    )
    runs = re.findall(rb"[\x80-\xff]+", data)
    foreign = sum(map(len, runs))
    if foreign > 2.2 * len(runs) or (foreign > 5 and oddities > foreign / 3):
        if re.search(r"[\u3041-\u30ff]{2}", _decoded_or_empty(data, "cp932")):
            return "cp932"
        from charset_normalizer import from_bytes

        if best := from_bytes(data, cp_isolation=_OTHER_PAGES).best():
            # Chinese read as Korean shows ideographs among the Hangul, or no spaces between words.
            korean = _decoded_or_empty(data, "cp949")
            mistaken = re.search(r"[\u4e00-\u9fff]|[\uac00-\ud7a3]{8}", korean)
            return "gb18030" if mistaken and best.encoding == "cp949" else best.encoding
    return _LATIN_PAGES[latin]


def _decoded_or_empty(data: bytes, encoding: str) -> str:
    """The decoded text, or "" if the data is not valid in `encoding`."""
    try:
        return data.decode(encoding)
    except UnicodeDecodeError:
        return ""


def _misplaced_characters(text: str) -> int:
    """How many characters are out of place in the language that fits best."""
    if "\ufffd" in text:
        return len(text)
    letters, misplaced = [], 0
    for match in re.finditer(r"[^\0-\x7f]", text):
        character, before = match[0], text[match.start() - 1 : match.start()]
        if character in _PUNCTUATION:
            after = text[match.end() : match.end() + 2]
            joins_words = character in "’\u00a0" or (character in "–—" and after.isalpha())
            misplaced += before.isalpha() and after[:1].isalpha() and not joins_words
        else:
            letters.append(character.lower()[0])
            misplaced += character.isupper() and before.islower()
    return misplaced + min(sum(letter not in known for letter in letters) for known in _ALPHABETS)
