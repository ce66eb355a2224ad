"""The one place where a user's file becomes bytes, and bytes become text."""

import codecs
import re
from pathlib import Path

from eulermotion.support import limits
from eulermotion.support.errors import InputError
from eulermotion.support.names import quoted, warn

# Latin-1 takes any bytes, so the library never goes on to guesses that depend on what is installed.
_TRIED = ["utf-8", "cp1252", "latin-1"]
_UNMARKED_UTF_16 = {0: ["utf-16-be"], 1: ["utf-16-le"]}  # by the zero half of the first letter
_FOREIGN_WORD = re.compile(r"[A-Za-z]{0,30}[^\x00-\x7f][^\s,;|\"]{0,30}")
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
    if data in (b"", codecs.BOM_UTF8):
        raise InputError(f"{path}: the file is empty")
    return data


def read_text(
    path: Path, encoding: str | None = None, limit: limits.Limit = limits.FILE_BYTES
) -> str:
    """The file's text, with every kind of line end as a line feed."""
    data = read_bytes(path, limit)
    text = _decoded_as(encoding, data, path) if encoding else _decoded(data, path)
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


def _decoded_as(encoding: str, data: bytes, path: Path) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(f"{path}, line {line}: the text is not valid {encoding}; {_ASK}") from None
    except (LookupError, ValueError):
        raise InputError(f"{path}: unknown encoding {quoted(str(encoding))}") from None


def _decoded(data: bytes, path: Path) -> str:
    """No file says which code page it is in, so the usual one is tried, and never silently."""
    from bs4.dammit import UnicodeDammit

    read = UnicodeDammit(data, user_encodings=_UNMARKED_UTF_16.get(data.find(0), []) + _TRIED)
    text, encoding = read.unicode_markup or "", read.original_encoding or ""
    if not encoding.startswith("utf") and "\0" not in text and (word := _FOREIGN_WORD.search(text)):
        place = f"{path}, line {text.count(chr(10), 0, word.start()) + 1}"
        if encoding != "cp1252":
            raise InputError(f"{place}: the text is neither UTF-8 nor Windows-1252; {_ASK}")
        example = quoted(word[0])
        warn(place, f"not UTF-8, so read as Windows-1252; if {example} is misspelt, {_ASK}")
    return text
