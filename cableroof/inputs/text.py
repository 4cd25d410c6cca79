"""The text of a user's file, however it was saved."""

import codecs
import re
import unicodedata
from pathlib import Path

from cableroof.inputs.limits import MAX_FILE_BYTES
from cables.errors import InputError

_MARKS = (  # UTF-32's first, since one starts with UTF-16's
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_CODE_PAGES = {"gb18030": "GBK", "cp1252": "Windows-1252"}
_SAVE_AS_UTF8 = "Save it as UTF-8"


def read_bytes(path: Path) -> bytes:
    """A file's content, if it is within the limit."""
    try:
        if (size := path.stat().st_size) <= MAX_FILE_BYTES:
            with path.open("rb") as file:
                data = file.read(size + 1)
                if len(data) > size:  # a pipe, or a file that is growing
                    data += file.read(MAX_FILE_BYTES - size)
            if len(data) <= MAX_FILE_BYTES:
                return data
    except (OSError, ValueError) as error:
        raise InputError(f"cannot be read: {getattr(error, 'strerror', None) or error}") from None
    raise InputError(f"is larger than the limit of {MAX_FILE_BYTES // 2**20} MB")


def read_text(path: Path) -> tuple[str, tuple[str, ...]]:
    """The text with plain line ends, and a note if its encoding had to be guessed."""
    data = read_bytes(path)
    encoding = _evident_encoding(data)
    notes: tuple[str, ...] = ()
    if encoding is None:
        encoding = _code_page(data)
        notes = (f"{path.name} is read as {_CODE_PAGES[encoding]}. {_SAVE_AS_UTF8} if a name or title looks wrong.",)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        raise InputError(f"has a letter on line {line} that is not in its encoding. {_SAVE_AS_UTF8}") from None
    if "\0" in text:
        raise InputError("is not a text file")
    text = unicodedata.normalize("NFC", text)
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    return text.lstrip("\ufeff").rstrip("\x1a"), notes


def _evident_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:4096]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) // 8 and min(even, odd) < len(head) // 50 + 1:
        return "utf-16-be" if even > odd else "utf-16-le"
    if even or odd:
        raise InputError("is not a text file")
    # Text in a code page has a few sequences that are valid UTF-8 by chance. In damaged UTF-8, most are.
    beyond_ascii = "" if data.isascii() else re.sub(r"[\0-\x7f]+", "", data.decode("utf-8", "replace"))
    return "utf-8" if 4 * beyond_ascii.count("\ufffd") <= len(beyond_ascii) else None


def _code_page(data: bytes) -> str:
    from charset_normalizer import from_bytes

    possible = [encoding for encoding in _CODE_PAGES if _decodes(data, encoding)]
    if not possible:
        raise InputError(f"is not in UTF-8, UTF-16, GBK or Windows-1252. {_SAVE_AS_UTF8}")
    if len(possible) == 1:
        return possible[0]
    # Western text has its accents singly or in pairs, and in words. Chinese takes two bytes for every character.
    if re.search(rb"[\xa1-\xff]{4}|(?<![A-Za-z\x80-\xff])[\xa1-\xff]{2}(?![A-Za-z\x80-\xff])", data):
        return "gb18030"
    words = b" ".join(re.findall(rb"[A-Za-z]*[\x80-\xff][A-Za-z\x80-\xff]*", data[: 2**20]))
    guess = from_bytes(words, cp_isolation=possible, threshold=1.0).best()
    return guess.encoding if guess and guess.encoding in possible else "cp1252"


def _decodes(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True
