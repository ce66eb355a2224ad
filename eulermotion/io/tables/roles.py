"""Which column of a long table, a wide one, or one of spans or dates of joining has which role."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from eulermotion.io.names import quoted, warn
from eulermotion.io.tables.body import REMARKS, Body, cell_at
from eulermotion.io.tables.header import AMOUNT, ROLES, YES, meaning_of
from eulermotion.io.tables.steps.joining import holds_spans, spans_in
from eulermotion.io.tables.steps.order import is_timelike, number_in
from eulermotion.support.errors import InputError

# Beside a column of sets, marks under such a header say whether each row's membership holds.
_HOLDS = re.compile(r"(is[\W_]*)?(a )?(member(ship)?|in|included|present|belongs|value)\??", re.I)
_NUMBERED = re.compile(r"(.*?)[\W_]*\d{1,3}")  # a header such as "Team 2"


class MissingRoleError(InputError):
    """The headers do not tell the roles, so the table may have another shape."""


@dataclass(frozen=True)
class Columns:
    roles: Mapping[str, int]
    sets: Mapping[str, int]  # the columns that are a set each, with marks or dates of joining
    unused: Sequence[int]
    naming: Sequence[int] = ()  # the columns whose cells name sets
    holds: int | None = None  # the column of marks in a long table
    guessed: bool = False  # a role was given to the column that was left over
    joined: bool = False

    @property
    def shape(self) -> str:
        if self.joined:
            return "joined"
        return "spans" if "from" in self.roles else "long" if self.naming else "wide"


def columns_of(body: Body, shape: str | None) -> Columns:
    if shape in (None, "joined") and (joined := _joined(body, asked=bool(shape))):
        return joined
    titles, values, chosen = body.titles, body.values, body.set_columns
    roles = dict(body.named)
    _add_understood(roles, body, shape)
    if "from" in roles and "step" not in body.named and (shape == "spans" or "to" in body.named):
        roles.pop("step", None)
    spare = _spare(body, roles)
    if chosen:
        sets = _chosen_marks(body, shape)
    else:
        sets = {} if "set" in roles or shape == "long" else _mark_columns(body, spare)
    if list(sets) == ["value"] and "element" in roles and len(spare) == 2 and not shape:
        sets = {}  # a melted table, whose other column names the sets
    if shape == "wide" and not sets:
        raise body.error("no column holds only marks, such as 1 and 0, or x and nothing")
    spare = [index for index in spare if sets.get(titles[index]) != index]
    switches = [i for i in spare if body.marks[i] and values[i] and _HOLDS.fullmatch(titles[i])]
    holds = switches[0] if len(switches) == 1 and not sets else None
    naming = [index for index in chosen if index not in sets.values()]
    if not chosen and not sets:
        naming = _several_set_columns(body, roles, spare)
    roles |= {"set": naming[0]} if naming else {}
    spare = [index for index in spare if index not in (holds, *naming, *roles.values())]
    known = len(roles)
    if sets:
        _find_elements(roles, spare, sets, body)
    else:
        _add_by_elimination(roles, spare, body, shape)
    _check_roles(roles, body, shape, nameless=bool(sets) and not naming)
    naming = naming or ([] if sets else [roles["set"]])
    _warn_of_shared_names(body, naming)
    return Columns(roles, sets, [i for i in spare if values[i]], naming, holds, len(roles) > known)


def _spare(body: Body, roles: Mapping[str, int]) -> list[int]:
    taken = {*roles.values(), *body.stated}
    return [index for index, title in enumerate(body.titles) if title and index not in taken]


def _check_roles(roles: dict[str, int], body: Body, shape: str | None, nameless: bool) -> None:
    if "to" in roles and "from" not in roles and "step" in roles:
        roles["from"] = roles.pop("step")
    spans = shape == "spans" or "to" in roles
    for role in ([] if nameless else ["element", "set"]) + (["from"] if spans else []):
        if role not in roles:
            raise _missing(role, roles, body)
    if "step" in roles and "from" in roles:
        both = " and ".join(quoted(body.titles[roles[role]]) for role in ("step", "from"))
        raise body.error(
            f"{both} both give the steps; choose one with --step-column or --from-column"
        )


def _joined(body: Body, asked: bool) -> Columns | None:
    """A table with a column for each set, which says when each element joined it."""
    titles, values, chosen = body.titles, body.values, body.set_columns
    roles = {role: index for role, index in body.named.items() if role != "set"}
    if not asked and roles.keys() & {"step", "from", "to"}:
        return None
    free = chosen or [
        index
        for index in _spare(body, roles)
        if body.role(index) not in ("step", "from", "to") and not is_timelike(titles[index])
        if index or body.role(index) != "element"
    ]
    dated = [index for index in free if holds_spans(values[index])]
    if asked:
        dated = chosen or dated or [i for i in free if holds_spans(values[i], is_timelike)]
        if not dated:
            raise body.error("no column holds years or dates of joining, such as 1995 or 1973-2020")
    elif len(dated) < 2:
        return None
    unjoined = [i for i in free if body.marks[i] and YES.isdisjoint(map(str.lower, values[i]))]
    sets = _by_title(body, sorted({*dated, *unjoined}))
    spare = [index for index in _spare(body, roles) if index not in sets.values()]
    others = [i for i in spare if body.marks[i] or body.role(i) not in ("", "element")]
    if not asked and (len(sets) < len(chosen) or others and not chosen):
        return None
    if "element" not in roles and (titled := [i for i in spare if body.role(i) == "element"]):
        roles["element"] = min(titled, key=lambda index: meaning_of(titles[index]) or ())
    _find_elements(roles, spare, sets, body)
    if "element" not in roles:
        if asked:
            raise body.error("no column names the elements; choose one with --element-column")
        return None
    spans = (spans_in(cell_at(cells, index)) for _, cells in body.rows for index in dated)
    if not asked and all(found and len(found) == 1 and not found[0][1] for found in spans):
        cause = f"{body.listed(dated)} are read as sets, each with its dates of joining"
        warn(body.table.source, f"{cause}; --shape joined says that this is meant")
    unused = [index for index in spare if values[index] and index != roles["element"]]
    return Columns(roles, sets, unused, joined=True)


def _by_title(body: Body, columns: Sequence[int]) -> dict[str, int]:
    sets: dict[str, int] = {}
    for index in columns:
        if sets.setdefault(body.titles[index], index) != index:
            raise body.error(f"two columns are headed {quoted(body.titles[index])}")
    return sets


def _chosen_marks(body: Body, shape: str | None) -> dict[str, int]:
    """Those of the user's set columns that hold marks. One alone names sets, such as 0 and 1."""
    chosen = body.set_columns
    if shape == "long" or (shape != "wide" and len(chosen) == 1):
        return {}
    sets = _mark_columns(body, chosen)
    for index in chosen:
        if shape == "wide" and not body.marks[index]:
            raise body.not_a_mark(index)
    return sets


def _several_set_columns(body: Body, roles: dict[str, int], spare: Sequence[int]) -> list[int]:
    """Columns such as "Team 1" and "Team 2", or ranks such as order and family. Else none."""
    found = [roles["set"]] if "set" in roles else []
    worded = [
        index
        for index in spare
        if not (body.marks[index] or body.holds_numbers(index) or holds_spans(body.values[index]))
        if not REMARKS.fullmatch(body.titles[index])
    ]
    numbered = [index for index in worded if _is_numbered_set(body.titles[index])]
    element = roles.get("element", next(iter(spare), None))
    if "element" in roles and numbered:
        found += numbered
    elif element is not None and all(body.titles[index].lower() != "set" for index in found):
        ranks = [i for i in worded if 1 < len(body.values[i]) < len(body.values[element])]
        if ranks and len(_pairs(body, element, roles.get("step"))) == len(body.rows):
            for index in ranks:
                if all(_are_nested(body, index, other) for other in found):
                    found.append(index)
    if element is None or len(found) < 2:
        return []
    roles["element"] = element
    found.sort()
    advice = "to choose, give --set-column for each column that is wanted"
    warn(body.table.source, f"{body.listed(found)} are each read as a column of sets; {advice}")
    return found


def _is_numbered_set(title: str) -> bool:
    numbered = _NUMBERED.fullmatch(title)
    return numbered is not None and (meaning_of(numbered[1]) or ("", 0))[0] == "set"


def _pairs(body: Body, one: int, other: int | None) -> set[tuple[str, str]]:
    return {(cell_at(cells, one), cell_at(cells, other)) for _, cells in body.rows}


def _are_nested(body: Body, one: int, other: int) -> bool:
    """Whether each name in the finer column goes with only one in the coarser."""
    pairs = [pair for pair in _pairs(body, one, other) if all(pair)]
    sizes = [len({pair[side] for pair in pairs}) for side in (0, 1)]
    return min(sizes) < max(sizes) == len(pairs)


def _warn_of_shared_names(body: Body, naming: Sequence[int]) -> None:
    """New York may be both a city and a state."""
    ranks = [index for index in naming if not _NUMBERED.fullmatch(body.titles[index])]
    uses = Counter(name for index in ranks for name in body.values[index])
    if shared := next((name for name, count in uses.items() if count > 1), None):
        columns = body.listed([index for index in ranks if shared in body.values[index]])
        warn(body.table.source, f"{quoted(shared)} is under each of {columns}, and is one set")


def _missing(role: str, roles: Mapping[str, int], body: Body) -> MissingRoleError:
    listed = body.listed(range(len(body.titles)))
    lacking = [role] if role == "from" else [r for r in ("element", "set") if r not in roles]
    flags = " and ".join(f"--{role}-column" for role in lacking)
    row = "span" if role == "from" else "membership"
    cause = f"no {role} column among {listed}; if each row is one {row}, use {flags}"
    return MissingRoleError(str(body.error(cause)))


def _add_understood(roles: dict[str, int], body: Body, shape: str | None) -> None:
    titles, marks = body.titles, body.marks
    meanings = [meaning_of(title) for title in titles]
    marked = [
        body.role(i) for i, title in enumerate(titles) if marks[i] and body.values[i] and title
    ]
    wide = shape == "wide" or "" in marked or marked.count("set") > 1
    shut = {"from", "to"} if "step" in roles else {"step"} if "from" in roles else set()
    shut |= {"wide": {"set", "from", "to"}, "long": {"from", "to"}}.get(shape or "", set())
    if "to" in roles and "step" not in roles:
        shut.discard("from")
    elif wide and not {*roles, *map(body.role, range(len(titles)))} & {"step", "from"}:
        shut.add("to")  # with no start, a column such as "exit year" only describes the elements
    for role in (role for role in ROLES if role not in roles and role not in shut):
        ranked = sorted(
            # Beside other columns of marks, one headed "Team" or "Left" is a set like them.
            (marks[index], meaning[1], index)
            for index, meaning in enumerate(meanings)
            if meaning and meaning[0] == role and index not in {*roles.values(), *body.stated}
            if not (wide and marks[index] and _may_be_a_set(body, index, role))
        )
        if len(ranked) > 1 and ranked[0][:2] == ranked[1][:2]:
            both = " and ".join(quoted(titles[index]) for *_, index in ranked[:2])
            cause = f"{both} could each be the {role} column; choose one with --{role}-column"
            if role == "set":
                cause += ", or repeat it for both"
            raise MissingRoleError(str(body.error(cause)))
        if ranked:
            roles[role] = ranked[0][2]
    # Beside several columns of marks, one headed "Type" only describes the elements.
    if "set" not in body.named and not shape and marked.count("") > 1 and "set" in roles:  # noqa: SIM102
        if titles[roles["set"]].lower() != "set":
            del roles["set"]


def _may_be_a_set(body: Body, index: int, role: str) -> bool:
    if body.titles[index].lower() == role:
        return False
    return role != "step" or not all(map(str.isdecimal, body.values[index]))  # steps may be 0 and 1


def _mark_columns(body: Body, spare: Sequence[int]) -> dict[str, int]:
    found: list[int] = []
    for index in spare:
        title, seen = body.titles[index], body.values[index]
        if body.marks[index]:
            if seen and {title.lower(), *map(str.lower, seen)} <= {"true", "false"}:
                cause = "is a mark, so the header is missing or has fewer cells than the rows"
                raise body.error(f"{quoted(title)} {cause}")
            found.append(index)
            continue
        body.refuse_word_among_marks(index, after_marks=bool(found))
    sets = _by_title(body, found)
    return sets if any(body.values[index] for index in found) else {}


def _find_elements(
    roles: dict[str, int], spare: list[int], sets: dict[str, int], body: Body
) -> None:
    """In a wide table. If no column names them, the rows are only counted."""
    if "element" in roles:
        return
    if not body.titles[0] and not all(map(str.isdecimal, body.values[0])):
        roles["element"] = 0  # row names, as R and pandas write them
        return
    steps = len(body.values[roles["step"]]) if "step" in roles else 1
    for index in spare:
        seen = body.values[index]
        various = body.is_various(index, roles.get("step")) or "from" in roles
        worded = any(number_in(value) is None for value in seen)
        if AMOUNT.fullmatch(body.titles[index]) and body.holds_numbers(index) and index:
            continue
        if various and (worded or index == 0 and all(map(str.isdecimal, seen))):
            roles["element"] = spare.pop(spare.index(index))
            return
    if not body.titles[0] and body.values[0]:
        roles["element"] = 0
        return
    # Elements called x and y look like marks, but their header tells.
    for title, index in sets.items():
        unique = len(body.values[index]) * steps >= len(body.rows)
        if len(sets) > 1 and body.role(index) == "element" and unique:
            roles["element"] = sets.pop(title)
            return


def _add_by_elimination(
    roles: dict[str, int], spare: list[int], body: Body, shape: str | None
) -> None:
    lacking = [role for role in ("element", "set") if role not in roles]
    if len(lacking) == len(spare) and (len(spare) == 1 or shape):
        roles |= zip(lacking, spare, strict=True)
        for role, index in zip(lacking, spare, strict=True):
            if AMOUNT.fullmatch(body.titles[index]) and (hint := body.weight_hint([index])):
                cause = f"the numbers under {body.listed([index])} are read as names of {role}s"
                warn(body.table.source, cause + hint)
        spare.clear()
    elif lacking == ["element"] and not spare and not body.titles[0]:
        roles["element"] = 0
