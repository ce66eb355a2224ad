"""The one place where a user's file becomes bytes, and bytes become text."""

import codecs
import re
from pathlib import Path

from eulermotion.io.read.names import quoted, warn
from eulermotion.support import limits
from eulermotion.support.errors import InputError

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # before UTF-16, whose mark it starts with
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE = 1 << 16  # bytes that are looked at to tell encodings apart
_FOREIGN_WORD = re.compile(r"[A-Za-z]{0,30}[^\x00-\x7f][^\s,;|\"]{0,30}")
# Western text has its accents one or two at a time, and none of these signs next to a letter.
_NOT_WESTERN = re.compile(
    r"[^\x00-\x7f]{4}|[^\W\d_][ˆ‹†‡‰ƒ˜›¢£¤¥¦§¨¬¯±¶¸¹¼½¾¿×÷³][^\W\d_]|[a-z][ŽŠŒŸ]|[ˆƒ˜¤¦¨¬¯¸]"
)
_ASK = "name its encoding (--encoding cp1250, cp1251, mac-roman, shift-jis …) or save it as UTF-8"


def read_bytes(path: Path, limit: limits.Limit = limits.FILE_BYTES) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(limit.most + 1)
    except FileNotFoundError:
        raise InputError(f"{path}: no such file") from None
    except (OSError, ValueError) as error:
        cause = "it is a folder" if path.is_dir() else getattr(error, "strerror", None) or error
        raise InputError(f"{path}: cannot be read: {cause}") from None
    limit.check(len(data), str(path))
    if not data:
        raise InputError(f"{path}: the file is empty")
    return data


def read_text(
    path: Path, encoding: str | None = None, limit: limits.Limit = limits.FILE_BYTES
) -> str:
    """The file's text, with every kind of line end as a line feed."""
    text = _decode(read_bytes(path, limit), encoding, str(path))
    text = text.lstrip("\ufeff").removesuffix("\x1a")  # DOS programs end a file with Ctrl-Z
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if "\0" in text:
        raise InputError(f"{path}, {position(text, text.index(chr(0)))}: this is not a text file")
    if not text.strip():
        raise InputError(f"{path}: the file is empty")
    return text


def position(text: str, offset: int) -> str:
    line = text.count("\n", 0, offset) + 1
    column = offset - text.rfind("\n", 0, offset)
    return f"line {line}, column {column}"


def _decode(data: bytes, encoding: str | None, source: str) -> str:
    known = encoding or _marked_encoding(data)
    try:
        return data.decode(known or "utf-8")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        place = f"{source}, line {line}"
        # Accents before the fault decoded well, so this is damaged UTF-8, not a code page.
        if known or not data[: error.start].isascii():
            cause = f"the text is not valid {known or 'UTF-8'}"
            raise InputError(f"{place}: {cause}; {_ASK}") from None
        return _as_western(data, place)
    except (LookupError, ValueError):
        raise InputError(f"{source}: unknown encoding {quoted(str(known))}") from None


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero half of each separator and Latin letter.
    even, odd = data[0:_SAMPLE:2].count(0), data[1:_SAMPLE:2].count(0)
    if max(even, odd) > min(len(data), _SAMPLE) / 16 + 4 * min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _as_western(data: bytes, place: str) -> str:
    """No file says which code page it is in, so the usual one is tried, and never silently."""
    text = data.decode("cp1252", errors="replace")
    if "\0" in text:
        raise InputError(f"{place}: this is not a text file")
    if "\ufffd" in text or _NOT_WESTERN.search(text):
        raise InputError(f"{place}: the text is neither UTF-8 nor Windows-1252; {_ASK}")
    word = _FOREIGN_WORD.search(text)
    example = quoted(word[0] if word else "")
    warn(place, f"not UTF-8, so read as Windows-1252; if {example} is misspelt, {_ASK}")
    return text
