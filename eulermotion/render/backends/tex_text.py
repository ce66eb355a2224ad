"""A line of text as LaTeX, in which nothing that a user wrote can act as a command."""

import re
import unicodedata
from functools import cache

from eulermotion.labels.mathematics import SYMBOLS, Formula
from eulermotion.labels.shaping import Line

_ESCAPES = {sign: "\\" + sign for sign in "#$%&{}"}
_COMMANDS = {
    **{"\\": "textbackslash", "^": "textasciicircum", "~": "textasciitilde", "_": "textunderscore"},
    **{"<": "textless", ">": "textgreater", "|": "textbar", "`": "textasciigrave"},
    **{"–": "textendash", "—": "textemdash", "…": "dots", "·": "textperiodcentered"},
    **{"‘": "textquoteleft", "’": "textquoteright", "“": "textquotedblleft"},
    **{"”": "textquotedblright", "¿": "textquestiondown", "¡": "textexclamdown", "§": "S"},
    **{"£": "pounds", "€": "texteuro", "°": "textdegree", "©": "textcopyright", "ß": "ss"},
    **{"æ": "ae", "Æ": "AE", "œ": "oe", "Œ": "OE", "ø": "o", "Ø": "O", "ł": "l", "Ł": "L"},
    "ı": "i",
}
_ESCAPES |= {sign: rf"\{command}{{}}" for sign, command in _COMMANDS.items()}
# The oldest text encoding has a straight quote only in its typewriter font.
_ESCAPES |= {'"': r"\texttt{\char34}", "\xa0": "~"}
_SIGNS = {"′": "{'}", "⊈": r"\not\subseteq", "∖": r"\setminus", "−": "-", "∅": r"\emptyset"}
_SIGNS |= {sign: f"{{_{digit}}}" for digit, sign in enumerate("₀₁₂₃₄₅₆₇₈₉")}
_SIGNS |= {sign: f"{{^{digit}}}" for digit, sign in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")}
_ACCENTS = dict(zip("̧̀́̂̃̄̆̇̈̊̋̌", "`'^~=u.\"rHvc", strict=True))
# These alphabets of LaTeX's have other signs in the places of the letters that they lack.
_LACKING = re.compile(r"\\math(?:bb|cal)(?!\{[A-Z]*\})|\\mathfrak(?!\{[A-Za-z0-9]*\})")
# TeX drops the braces round a lone accent, and so finds two superscripts in {\hat x^2}^3.
_SCRIPTED_GROUP_END = re.compile(r"(?<=[}'])(?=\}[_^'])")
_LIGATURE = re.compile(r"(?<=[-',])(?=[-',])")


def tex_of(line: Line) -> str | None:
    """None if pdfLaTeX has no way to write it without further packages."""
    pieces = []
    end = 0.0
    for start, part in line.parts or [(0.0, line)]:
        own = _formula(part.source) if isinstance(part, Formula) else _words(part.text)
        if own is None:
            return None
        pieces += ([r"\ "] if start > end + 0.01 else []) + [own]
        end = start + part.width
    return "".join(pieces) or None


def _words(text: str) -> str | None:
    letters = [*map(_letter, unicodedata.normalize("NFC", text))]
    return None if None in letters else _LIGATURE.sub("{}", "".join(filter(None, letters)))


def _letter(letter: str) -> str | None:
    if letter in _ESCAPES or letter.isascii():
        return _ESCAPES.get(letter, letter)
    base, *accents = list(unicodedata.normalize("NFD", letter))
    if base.isascii() and base.isalpha() and len(accents) == 1 and accents[0] in _ACCENTS:
        return f"\\{_ACCENTS[accents[0]]}{{{base}}}"
    return f"${_signs()[letter]}$" if letter in _signs() else None


def _formula(source: str) -> str | None:
    """It has been vetted. Signs that were typed as themselves become commands."""
    foreign = {letter for letter in source if not letter.isascii()}
    if _LACKING.search(source) or foreign and (r"\text" in source or foreign - _signs().keys()):
        return None
    source = _SCRIPTED_GROUP_END.sub(r"\\kern0pt", source)
    return f"${source.translate({ord(sign): _signs()[sign] + ' ' for sign in foreign})}$"


@cache
def _signs() -> dict[str, str]:
    from latex2mathml.symbols_parser import convert_symbol

    codes = {f"\\{name}": convert_symbol(f"\\{name}") for name in reversed(SYMBOLS)}
    return {chr(int(code, 16)): command for command, code in codes.items() if code} | _SIGNS
