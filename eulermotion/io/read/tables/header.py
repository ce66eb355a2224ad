"""Which row of a table is its header, and the words that are understood in headers and marks."""

import re
import unicodedata
from collections.abc import Sequence

from eulermotion.io.read.tables.table import ROLES, Named, Row
from eulermotion.support import limits

# The headers that are understood, in ranks: a column of a better rank takes the role.
# Only the user can tell a weight from any other number.
_HEADERS = {
    "step": (
        "step",
        "year date time period month quarter week day season semester term version release stage "
        "frame round phase wave timestep timestamp timepoint datetime snapshot epoch when "
        "jahr datum schritt annee etape ano fecha paso anno",
    ),
    "element": (
        "element",
        "name item member entity object nom nombre nome elemento mitglied",
        "person country gene student employee user player character product species node who",
        "label id",
    ),
    "set": (
        "set",
        "group category collection membership menge gruppe kategorie ensemble groupe categorie "
        "conjunto grupo categoria gruppo",
        "class tag team club committee organisation organization org cluster type list",
    ),
    "from": ("from", "start since begin joined started first entry von depuis debut desde"),
    "to": ("to", "end until till through left ended last exit stop finish bis fin hasta"),
}
_RANKS = {
    word: (role, rank)
    for role, ranks in _HEADERS.items()
    for rank, words in enumerate(ranks)
    for word in words.split()
}
AMOUNT = re.compile(
    r"(.*[\W_])?(counts?|sizes?|n|totals?|values?|freq(uency)?|weights?|number|amount|"
    r"percent(age)?|shares?|proportion|anzahl)([\W_].*)?|%",
    re.I,
)
_FILLERS = ("name", "id", "label", "no", "number", "of", "valid", "full", "member")
_YES = "1 １ 1e+00 x × y yes true t ✓ ✔ ✔️ ✅ ☑ • ● ja oui si sí wahr vrai verdadero"
_NO = "0 ０ 0e+00 n no false f - – — na n/a nan ❌ ☐ nein non falsch faux falso"
# What spreadsheets and numpy write after a 0 or a 1.
_DECIMALS = [p + "0" * n + e for p in ".," for n in range(1, 19) for e in ("", "e+00")]
YES = frozenset([*_YES.split(), *("1" + tail for tail in _DECIMALS)])
MARKS = YES | {"", *_NO.split(), *("0" + tail for tail in _DECIMALS)}
# A matrix may have amounts or signs in place of marks. All but zero mark a member.
ZERO = re.compile(r"[-+−]?0*[.,]?0+(e[-+]?\d+)? ?%?|n\.?s\.?|not ?sig|unchanged", re.I)
GRADE = re.compile(r"[-+−]?[.,]?\d[\d.,]*(e[-+]?\d+)? ?%?|\++|−|up|down|[↑↓]", re.I)
SEARCHED_ROWS = 50  # the header is among the first this many rows that are not empty


def role_of(header: str) -> str:
    return meaning_of(header)[0]


def meaning_of(header: str) -> tuple[str, int]:
    """The role and rank of a header such as "Set", "Start year" or "country_name", or "" and 0."""
    plain = re.sub(r"\(.*|[\u0300-\u036f]", "", unicodedata.normalize("NFD", header[:60]))
    words = re.findall(r"[^\W_]+", re.sub("(?<=[a-z])(?=[A-Z])", " ", plain).lower())
    words = [word for word in words if word not in _FILLERS] or words[:1]
    found = [
        _RANKS.get(word) or _RANKS.get(re.sub("ies$", "y", word).removesuffix("s"))
        for word in (["".join(words)] if "".join(words) in _RANKS else words)
    ]
    known = [meaning for meaning in found if meaning]
    ends = [meaning for meaning in known if meaning[0] in ("from", "to")]
    if len(known) == len(found) == 1:
        return known[0]
    return ends[0] if len(known) == len(found) == 2 and len(ends) == 1 else ("", 0)


def find_header(rows: Sequence[Row], named: Named) -> tuple[int, tuple[int, int]]:
    """The index of the header among the rows, and how much like a header it is."""
    wanted = {header.casefold(): role for role, headers in named.items() for header in headers}

    def likeness(cells: Sequence[str]) -> tuple[int, int]:
        roles = {wanted.get(c.casefold()) or role_of(c) for c in cells} - {""}
        width = len(cells) if sum(map(bool, cells)) > 1 else 1
        if wanted and width > 1 and wanted.keys() <= {cell.casefold() for cell in cells}:
            return len(ROLES) + len(roles), width
        return (len(roles), width) if len(roles) > 1 else (0, width)

    scores = [likeness(cells[: limits.COLUMNS.most + 1]) for _, cells in rows[:SEARCHED_ROWS]]
    best = max(scores, default=(0, 0))
    if best[0] == 0:  # then a row of marks is no header, however wide a stray cell makes it
        marked = (n for n, (_, cells) in enumerate(rows[: len(scores)]) if _are_marks(cells[2:]))
        best = max(scores[: next(marked, len(scores))], default=best)
    return scores.index(best) if scores else 0, best


def _are_marks(cells: Sequence[str]) -> bool:
    marks = {cell.lower() for cell in cells}
    return marks <= MARKS and not marks.isdisjoint(YES)
