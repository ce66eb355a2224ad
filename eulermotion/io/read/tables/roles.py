"""Which column has which role, in a table whose rows are about elements."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from eulermotion.io.read.names import quoted, warn
from eulermotion.io.read.tables.body import REMARKS, TOTAL, Body, cell_at
from eulermotion.io.read.tables.header import AMOUNT, ROLES, YES, meaning_of
from eulermotion.io.read.tables.steps.headings import are_numbered, is_step, steps_in
from eulermotion.io.read.tables.steps.joining import holds_spans, spans_in
from eulermotion.io.read.tables.steps.order import is_timelike, number_in
from eulermotion.io.read.tables.table import shape_in_words
from eulermotion.support.errors import InputError

# Beside a column of sets, marks under such a header say whether each row's membership holds.
_HOLDS = re.compile(r"(is[\W_]*)?(a )?(member(ship)?|in|included|present|belongs|value)\??", re.I)
_NUMBERED = re.compile(r"(\D*?)[\W_]*\d{1,3}")  # a header such as "Team 2"
_SIGN = re.compile(r"[-+−]?1([.,]0+)?|[-+−]")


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
    steps: Mapping[int, str] = field(default_factory=dict)  # the columns that are a step each

    @property
    def shape(self) -> str:
        if self.joined or self.steps:
            return "joined" if self.joined else "steps"
        return "spans" if "from" in self.roles else "long" if self.naming else "wide"


def columns_of(body: Body, shape: str | None) -> Columns:
    if shape in (None, "joined") and (joined := _joined(body, asked=bool(shape))):
        return joined
    titles, chosen = body.titles, body.set_columns
    roles = dict(body.named)
    _add_understood(roles, body, shape)
    if "from" in roles and "step" not in body.named and (shape == "spans" or "to" in body.named):
        roles.pop("step", None)
    spare = _spare(body, roles)
    if chosen:
        sets = _chosen_marks(body, shape)
    else:
        wide = "set" not in roles and shape != "long"
        sets = _mark_columns(body, spare, _graded(body, roles, spare, shape)) if wide else {}
    if list(sets) == ["value"] and "element" in roles and len(spare) == 2 and not shape:
        sets = {}  # a melted table, whose other column names the sets
    if shape == "wide" and not sets:
        raise body.error("no column holds only marks, such as 1 and 0, or x and nothing")
    spare = [index for index in spare if sets.get(titles[index]) != index]
    switches = [i for i in spare if body.marks[i] and _HOLDS.fullmatch(titles[i])]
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
    return Columns(roles, sets, spare, naming, holds, len(roles) > known)


def _spare(body: Body, roles: Mapping[str, int]) -> list[int]:
    taken = {*roles.values(), *body.stated, *body.blank}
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
    unused = [index for index in spare if index != roles["element"]]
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
    graded = [index for index in chosen if shape or body.holds_grades(index)]
    return _mark_columns(body, chosen, graded if shape or any(map(body.has_zero, graded)) else [])


def _graded(
    body: Body, roles: Mapping[str, int], spare: Sequence[int], shape: str | None
) -> list[int]:
    """The columns of amounts or signs, if they are sets and do not only describe the elements."""
    words = [index for index in spare if not body.marks[index] and not body.holds_grades(index)]
    marks = [index for index in spare if body.marks[index] and _members(body, index)]
    sums = TOTAL if shape else AMOUNT
    graded = [i for i in spare if body.holds_grades(i) and not sums.fullmatch(body.titles[i])]
    if not graded or not all(_SIGN.fullmatch(cell) for i in marks for cell in _members(body, i)):
        return []  # beside x or TRUE, numbers are something else
    row_names = not body.titles[0] and not body.holds_grades(0)
    names = roles.get("element", 0 if row_names else next(iter(words), None))
    if names is None and graded[0] == 0 and not body.has_zero(0) and body.is_various(0, None):
        graded.pop(0)  # the elements have numbers for names
    elif names is None and not shape and not marks:
        return []
    # Blanks are no zeros where the marks have zeros, or where the columns may be lists of numbers.
    if names is None or any(map(body.has_zero, marks)):
        gapped = [index for index in graded if body.has_zero(index)]
    else:
        gapped = [index for index in graded if _members(body, index).total() < len(body.rows)]
    signs = [index for index in graded if all(map(_SIGN.fullmatch, _members(body, index)))]
    if not marks:
        others = [i for i in words if i != names and not REMARKS.fullmatch(body.titles[i])]
        if not shape and not 2 * len(gapped) > len(graded) > max(1, 2 * len(others)):
            return []
    elif gapped and {*gapped} <= {*signs}:
        graded = signs
    elif len(gapped) < len(marks) and not any(_is_mostly_ones(body, index) for index in gapped):
        return []
    elif not shape and not len(marks) < len(gapped) == len(graded):
        raise body.error(
            f"the numbers under {body.listed(gapped)} could mark members or only describe them; "
            "use --shape wide if all but 0 mark members, or add --set-column for each set"
        )
    if not shape:
        cause = f"under {body.listed(graded)}, every number or sign but 0 marks a member"
        warn(body.table.source, f"{cause}; --shape wide says that this is meant")
    return graded


def _members(body: Body, index: int) -> Counter[str]:
    return Counter({cell: n for cell, n in body.values[index].items() if body.is_member(cell)})


def _is_mostly_ones(body: Body, index: int) -> bool:
    """Like a column of marks, in which a few things were counted twice."""
    members = _members(body, index)
    return all(map(str.isdecimal, members)) and 2 * members["1"] >= members.total()


def step_columns(body: Body, shape: str | None) -> Columns | None:
    """A table with a column for each step, whose cells name each element's set."""
    titles, values, roles = body.titles, body.values, dict(body.named)
    if shape != "steps" and (shape or roles.keys() - {"element", "weight"}):
        return None
    free = [index for index in body.filled() if index not in body.stated]
    undated = [index for index in free if not is_step(titles[index])]
    titled = [index for index in undated if body.role(index) == "element"]
    if "element" not in roles and undated:
        roles["element"] = min(
            titled, key=lambda i: meaning_of(titles[i]) or (), default=undated[0]
        )
    element = roles.get("element")
    free = [index for index in free if index != element and titles[index]]
    naming = [index for index in free if shape or _may_name_sets(body, index)]
    dated = body.set_columns or [index for index in naming if is_step(titles[index])]
    if shape:
        if element is None or not (dated := dated or naming):
            raise body.error("expected a column of elements, and one for each step")
    else:
        rivals = [i for i in free if i in undated and (body.marks[i] or body.role(i) == "set")]
        numbered = not rivals and are_numbered([titles[index] for index in naming])
        found = naming if numbered and len(dated) < 2 else dated
        if element is None or len(found) < 2 or any(_is_numbered_set(titles[i]) for i in found):
            return None
        # Lists of members repeat no name, and share names with the first column.
        lists = all(len(values[index]) == values[index].total() for index in found)
        lists = lists or any(values[index].keys() & values[element] for index in found)
        if lists and not body.role(element) or values[element].total() < len(body.rows) - 1:
            return None
        if not body.is_various(element, None) or "step" in map(body.role, free):
            return None
        alike = are_numbered([titles[index] for index in found]) or all(
            not values[index].keys().isdisjoint(values[other]) for index, other in pairwise(found)
        )
        if rivals or found != dated or not alike:
            raise body.error(
                f"with {body.listed(found)}, this could be {shape_in_words('steps')}; "
                "if it is one diagram, give --set-column for each column of sets"
            )
    steps = dict(zip(dated, steps_in([titles[index] for index in dated]), strict=True))
    return Columns(roles, {}, [index for index in free if index not in dated], dated, steps=steps)


def _may_name_sets(body: Body, index: int) -> bool:
    """Numbers do only under a header such as "Cluster 2020"."""
    members = _members(body, index)
    marked = sum(count for cell, count in members.items() if cell.lower() in YES and cell != "1")
    if body.marks[index] or 2 * marked >= members.total() or holds_spans(members):
        return False
    stem = re.sub(r"\d+", "", body.titles[index])
    return not body.holds_grades(index) or (meaning_of(stem) or ("", 0))[0] == "set"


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


def _mark_columns(body: Body, spare: Sequence[int], graded: Sequence[int]) -> dict[str, int]:
    found: list[int] = []
    for index in spare:
        title, seen = body.titles[index], body.values[index]
        if body.marks[index] or index in graded:
            body.check_marks(index)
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
