"""Which column has which role, in a table whose rows are about elements."""

import re
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from eulermotion.io.read.tables.body import REMARKS, TOTAL, Body, titles_of, weight_hint
from eulermotion.io.read.tables.column import Column, best_for
from eulermotion.io.read.tables.header import AMOUNT, YES, role_of
from eulermotion.io.read.tables.steps.headings import are_numbered, is_step
from eulermotion.io.read.tables.steps.joining import holds_spans, spans_in
from eulermotion.io.read.tables.steps.order import is_timelike, number_in
from eulermotion.io.read.tables.table import ROLES, ColumnsError, shape_in_words
from eulermotion.support.names import quoted

# Beside a column of sets, marks under such a header say whether each row's membership holds.
_HOLDS = re.compile(r"(is[\W_]*)?(a )?(member(ship)?|in|included|present|belongs|value)\??", re.I)
_NUMBERED = re.compile(r"(\D*?)[\W_]*\d{1,3}")  # a header such as "Team 2"
_SIGN = re.compile(r"[-+−]?1([.,]0+)?|[-+−]")
_BOOLEANS = {"true", "false"}


class MissingRoleError(ColumnsError):
    """The headers do not tell the roles, so the table may have another shape."""


@dataclass(frozen=True)
class Arrangement:
    """The table's shape, and what each column is for."""

    shape: str
    roles: Mapping[str, Column]
    unused: Sequence[Column]
    sets: Sequence[Column] = ()  # those that are a set each, with marks or dates of joining
    naming: Sequence[Column] = ()  # those whose cells name sets
    holds: Column | None = None  # the column of marks in a long table
    guessed: bool = False  # a role was given to the column that was left over


def arrangement_of(body: Body, shape: str | None) -> Arrangement:
    if body.table.defined and not body.set_columns and shape not in ("joined", "wide"):
        return _only_defined(body, shape)
    if shape in (None, "joined") and (joined := _joined(body, asked=bool(shape))):
        return joined
    chosen, roles = body.set_columns, _understood(body, shape)
    spare = _spare(body, roles)
    if chosen:
        sets = _chosen_marks(body, shape)
    else:
        wide = "set" not in roles and shape != "long"
        sets = _mark_columns(body, spare, _graded(body, roles, spare, shape)) if wide else []
    melted = [c.title for c in sets] == ["value"] and "element" in roles and len(spare) == 2
    if melted and not shape:
        sets = []  # the other column names them
    if shape == "wide" and not sets:
        raise body.error("no column holds only marks, such as 1 and 0, or x and nothing")
    spare = [column for column in spare if column not in sets]
    switches = [c for c in spare if c.holds_marks and _HOLDS.fullmatch(c.title)]
    holds = switches[0] if len(switches) == 1 and not sets else None
    naming = [column for column in chosen if column not in sets]
    if not chosen and not sets:
        naming = _several_set_columns(body, roles, spare)
    roles |= {"set": naming[0]} if naming else {}
    spare = [column for column in spare if column not in (holds, *naming, *roles.values())]
    known = len(roles)
    if sets:
        _find_elements(roles, spare, sets, body)
    else:
        _add_by_elimination(roles, spare, body, shape)
    _check_roles(roles, body, shape, nameless=bool(sets) and not naming)
    naming = naming or ([] if sets else [roles["set"]])
    _warn_of_shared_names(body, naming)
    shape = "spans" if "from" in roles else "long" if naming else "wide"
    return Arrangement(shape, roles, spare, sets, naming, holds, guessed=len(roles) > known)


def _only_defined(body: Body, shape: str | None) -> Arrangement:
    """No column gives sets, as conditions do."""
    roles = _understood(body, shape, shut=["set"])
    tested = body.table.selection.tested if body.table.selection else ()
    spare = [
        c for c in _spare(body, roles) if not (c.title in tested or REMARKS.fullmatch(c.title))
    ]
    headed = (
        "element" in body.named or "element" in roles and roles["element"].title.lower() != "id"
    )
    _find_elements(roles, spare, [], body)
    if not headed and "element" in roles and any(not c.holds_numbers for c in spare):
        cause = f"{quoted(roles['element'].title)} is taken to name the elements"
        body.warn(f"{cause}; --element-column says which column does")
    _check_roles(roles, body, shape, nameless=True)
    return Arrangement("spans" if "from" in roles else "wide", roles, spare)


def _spare(body: Body, roles: Mapping[str, Column]) -> list[Column]:
    taken = {*roles.values(), *body.stated, *body.blank}
    return [column for column in body.columns if column.title and column not in taken]


def _check_roles(roles: dict[str, Column], body: Body, shape: str | None, nameless: bool) -> None:
    if "to" in roles and "from" not in roles and "step" in roles:
        roles["from"] = roles.pop("step")
    if not nameless and (lacking := [role for role in ("element", "set") if role not in roles]):
        raise _missing(lacking, "membership", body)
    if (shape == "spans" or "to" in roles) and "from" not in roles:
        raise _missing(["from"], "span", body)
    if "step" in roles and "from" in roles:
        cause = (
            f"{quoted(roles['step'].title)} and {quoted(roles['from'].title)} both give the steps"
        )
        raise body.error(f"{cause}; choose one with --step-column or --from-column")


def _missing(roles: Sequence[str], row: str, body: Body) -> MissingRoleError:
    flags = " and ".join(f"--{role}-column" for role in roles)
    cause = f"no {roles[0]} column among {titles_of(body.columns)}"
    return MissingRoleError(str(body.error(f"{cause}; if each row is one {row}, use {flags}")))


def _joined(body: Body, asked: bool) -> Arrangement | None:
    """A table with a column for each set, which says when each element joined it."""
    chosen = body.set_columns
    roles = {role: column for role, column in body.named.items() if role != "set"}
    if not asked and roles.keys() & {"step", "from", "to"}:
        return None
    free = chosen or [
        column
        for column in _spare(body, roles)
        if column.role not in ("step", "from", "to") and not is_timelike(column.title)
        if column.index or column.role != "element"
    ]
    dated = [column for column in free if column.holds_spans]
    if asked:
        dated = chosen or dated or [c for c in free if holds_spans(c.values, is_timelike)]
        if not dated:
            raise body.error("no column holds years or dates of joining, such as 1995 or 1973-2020")
    elif len(dated) < 2:
        return None
    unjoined = [c for c in free if c.holds_marks and YES.isdisjoint(map(str.lower, c.values))]
    sets = [column for column in body.columns if column in dated or column in unjoined]
    body.refuse_same_titles(sets)
    spare = [column for column in _spare(body, roles) if column not in sets]
    others = [c for c in spare if c.holds_marks or c.role not in ("", "element")]
    if not asked and (len(sets) < len(chosen) or others and not chosen):
        return None
    if titled := best_for("element", spare):
        roles.setdefault("element", titled)
    _find_elements(roles, spare, sets, body)
    if "element" not in roles:
        if asked:
            raise body.error("no column names the elements; choose one with --element-column")
        return None
    spans = (spans_in(cell) for column in dated for cell in column.cells)
    if not asked and all(found and len(found) == 1 and not found[0][1] for found in spans):
        cause = f"{titles_of(dated)} are read as sets, each with its dates of joining"
        body.warn(f"{cause}; --shape joined says that this is meant")
    return Arrangement("joined", roles, [c for c in spare if c != roles["element"]], sets)


def _chosen_marks(body: Body, shape: str | None) -> list[Column]:
    """Those of the user's set columns that hold marks. One alone names sets, such as 0 and 1."""
    chosen = body.set_columns
    if shape == "long" or (shape != "wide" and len(chosen) + len(body.table.defined) == 1):
        return []
    graded = [column for column in chosen if shape or column.holds_grades]
    return _mark_columns(body, chosen, graded if shape or any(c.has_zero for c in graded) else [])


def _graded(
    body: Body, roles: Mapping[str, Column], spare: Sequence[Column], shape: str | None
) -> list[Column]:
    """The columns of amounts or signs, if they are sets and do not only describe the elements."""
    words = [column for column in spare if not column.holds_marks and not column.holds_grades]
    marks = [column for column in spare if column.holds_marks and column.members]
    sums = TOTAL if shape else AMOUNT
    graded = [c for c in spare if c.holds_grades and not sums.fullmatch(c.title)]
    if not graded or not all(map(_holds_signs, marks)):
        return []  # beside x or TRUE, numbers are something else
    first = body.columns[0]
    row_names = not first.title and not first.holds_grades
    names = roles.get("element", first if row_names else next(iter(words), None))
    if not names and graded[0] == first and not first.has_zero and first.is_various(None):
        graded.pop(0)  # the elements have numbers for names
    elif not names and not shape and not marks:
        return []
    # Blanks are no zeros where the marks have zeros, or where the columns may be lists of numbers.
    if not names or any(column.has_zero for column in marks):
        gapped = [column for column in graded if column.has_zero]
    else:
        gapped = [column for column in graded if column.members.total() < len(column.cells)]
    signs = [*filter(_holds_signs, graded)]
    if not marks:
        others = [c for c in words if c != names and not REMARKS.fullmatch(c.title)]
        if not shape and not 2 * len(gapped) > len(graded) > max(1, 2 * len(others)):
            return []
    elif gapped and {*gapped} <= {*signs}:
        graded = signs
    elif len(gapped) < len(marks) and not any(map(_is_mostly_ones, gapped)):
        return []
    elif not shape and not len(marks) < len(gapped) == len(graded):
        raise body.error(
            f"the numbers under {titles_of(gapped)} could mark members or only describe them; "
            "use --shape wide if all but 0 mark members, or add --set-column for each set"
        )
    if not shape:
        cause = f"under {titles_of(graded)}, every number or sign but 0 marks a member"
        body.warn(f"{cause}; --shape wide says that this is meant")
    return graded


def _holds_signs(column: Column) -> bool:
    return all(map(_SIGN.fullmatch, column.members))


def _is_mostly_ones(column: Column) -> bool:
    """Like a column of marks, in which a few things were counted twice."""
    members = column.members
    return all(map(str.isdecimal, members)) and 2 * members["1"] >= members.total()


def as_steps(body: Body, shape: str | None) -> Arrangement | None:
    """A table with a column for each step, whose cells name each element's set."""
    if shape != "steps" and (
        shape or body.named.keys() - {"element", "weight"} or body.table.defined
    ):
        return None
    free = [column for column in body.filled if column not in body.stated]
    undated = [column for column in free if not is_step(column.title)]
    element = body.named.get("element") or best_for("element", undated) or next(iter(undated), None)
    free = [column for column in free if column != element and column.title]
    naming = [column for column in free if shape or _may_name_sets(column)]
    dated = body.set_columns or [column for column in naming if column not in undated]
    if shape:
        if not element or not (dated := dated or naming):
            raise body.error("expected a column of elements, and one for each step")
    else:
        rivals = [c for c in free if c in undated and (c.holds_marks or c.role == "set")]
        numbered = not rivals and are_numbered([column.title for column in naming])
        found = naming if numbered and len(dated) < 2 else dated
        if not element or len(found) < 2 or any(map(_is_numbered_set, found)):
            return None
        # Lists of members repeat no name, and share names with the first column.
        lists = not any(column.has_repeats for column in found)
        lists = lists or any(column.values.keys() & element.values for column in found)
        if lists and not element.role or element.cells.count("") > 1:
            return None
        if not element.is_various(None) or any(column.role == "step" for column in free):
            return None
        alike = are_numbered([column.title for column in found])
        alike = alike or all(one.values.keys() & other.values for one, other in pairwise(found))
        if rivals or found != dated or not alike:
            raise body.error(
                f"with {titles_of(found)}, this could be {shape_in_words('steps')}; "
                "if it is one diagram, give --set-column for each column of sets"
            )
    unused = [column for column in free if column not in dated]
    return Arrangement("steps", body.named | {"element": element}, unused, naming=dated)


def _may_name_sets(column: Column) -> bool:
    """Numbers do only under a header such as "Cluster 2020"."""
    members = column.members
    marked = sum(count for cell, count in members.items() if cell.lower() in YES and cell != "1")
    if column.holds_marks or 2 * marked >= members.total() or holds_spans(members):
        return False
    return not column.holds_grades or role_of(re.sub(r"\d+", "", column.title)) == "set"


def _several_set_columns(
    body: Body, roles: dict[str, Column], spare: Sequence[Column]
) -> list[Column]:
    """Columns such as "Team 1" and "Team 2", or ranks such as order and family. Else none."""
    found = [roles["set"]] if "set" in roles else []
    worded = [c for c in spare if not (c.holds_marks or c.holds_numbers or c.holds_spans)]
    worded = [column for column in worded if not REMARKS.fullmatch(column.title)]
    element = roles.get("element", next(iter(spare), None))
    if "element" in roles and any(map(_is_numbered_set, worded)):
        found += filter(_is_numbered_set, worded)
    elif element and all(column.title.lower() != "set" for column in found):
        ranks = [column for column in worded if 1 < len(column.values) < len(element.values)]
        if ranks and not body.has_repeats([element, roles.get("step")]):
            for column in ranks:
                if all(_are_nested(column, other) for other in found):
                    found.append(column)
    if not element or len(found) < 2:
        return []
    roles["element"] = element
    found.sort(key=lambda column: column.index)
    advice = "to choose, give --set-column for each column that is wanted"
    body.warn(f"{titles_of(found)} are each read as a column of sets; {advice}")
    return found


def _is_numbered_set(column: Column) -> bool:
    numbered = _NUMBERED.fullmatch(column.title)
    return numbered is not None and role_of(numbered[1]) == "set"


def _are_nested(one: Column, other: Column) -> bool:
    """Whether each name in the finer column goes with only one in the coarser."""
    pairs = {pair for pair in zip(one.cells, other.cells, strict=True) if all(pair)}
    sizes = [len({pair[side] for pair in pairs}) for side in (0, 1)]
    return min(sizes) < max(sizes) == len(pairs)


def _warn_of_shared_names(body: Body, naming: Sequence[Column]) -> None:
    """New York may be both a city and a state."""
    ranks = [column for column in naming if not _NUMBERED.fullmatch(column.title)]
    uses = Counter(name for column in ranks for name in column.values)
    if shared := next((name for name, count in uses.items() if count > 1), None):
        columns = titles_of([column for column in ranks if shared in column.values])
        body.warn(f"{quoted(shared)} is under each of {columns}, and is one set")


def _understood(body: Body, shape: str | None, shut: Collection[str] = ()) -> dict[str, Column]:
    """The roles that the user has given, and those that the headers tell."""
    roles = dict(body.named)
    marked = [c.role for c in body.columns if c.holds_marks and c.values and c.title]
    wide = shape == "wide" or "" in marked or marked.count("set") > 1
    shut = {*shut, *(("from", "to") if "step" in roles else ["step"] if "from" in roles else ())}
    shut |= {"wide": {"set", "from", "to"}, "long": {"from", "to"}}.get(shape or "", set())
    if "to" in roles and "step" not in roles:
        shut.discard("from")
    elif wide and not {*roles, *(column.role for column in body.columns)} & {"step", "from"}:
        shut.add("to")  # with no start, a column such as "exit year" only describes the elements
    free = [c for c in body.columns if c not in body.stated and not (wide and _may_be_a_set(c))]
    for role in (role for role in ROLES if role not in roles and role not in shut):
        ranks = {c: (c.holds_marks, c.rank) for c in free if c.role == role}
        best = [column for column in ranks if ranks[column] == min(ranks.values())]
        if len(best) > 1:
            both = " and ".join(quoted(column.title) for column in best[:2])
            cause = f"{both} could each be the {role} column; choose one with --{role}-column"
            if role == "set":
                cause += ", or repeat it for both"
            raise MissingRoleError(str(body.error(cause)))
        if best:
            roles[role] = best[0]
    # Beside several columns of marks, one headed "Type" only describes the elements.
    guessed = "set" in roles and "set" not in body.named and roles["set"].title.lower() != "set"
    if guessed and not shape and marked.count("") > 1:
        del roles["set"]
    if "from" in roles and "step" not in body.named and (shape == "spans" or "to" in body.named):
        roles.pop("step", None)
    return roles


def _may_be_a_set(column: Column) -> bool:
    """Beside other columns of marks, one headed "Team" or "Left" is a set like them."""
    if not column.holds_marks or column.title.lower() == column.role:
        return False
    return column.role != "step" or not column.holds_digits  # steps may be 0 and 1


def _mark_columns(body: Body, spare: Sequence[Column], graded: Sequence[Column]) -> list[Column]:
    found: list[Column] = []
    for column in spare:
        if column.holds_marks or column in graded:
            body.check_marks(column)
            if column.values and {*map(str.lower, [column.title, *column.values])} <= _BOOLEANS:
                cause = "is a mark, so the header is missing or has fewer cells than the rows"
                raise body.error(f"{quoted(column.title)} {cause}")
            found.append(column)
        else:
            body.refuse_word_among_marks(column, after_marks=bool(found))
    body.refuse_same_titles(found)
    return found if any(column.values for column in found) else []


def _find_elements(
    roles: dict[str, Column], spare: list[Column], sets: list[Column], body: Body
) -> None:
    """In a wide table. If no column names them, the rows are only counted."""
    first, step = body.columns[0], roles.get("step")
    if not first.title and not first.holds_digits:
        roles.setdefault("element", first)  # row names, as R and pandas write them
    if "element" in roles:
        return
    for column in spare:
        if column != first and AMOUNT.fullmatch(column.title) and column.holds_numbers:
            continue
        worded = any(number_in(value) is None for value in column.values)
        various = column.is_various(step) or "from" in roles
        if various and (worded or column == first and column.holds_digits):
            roles["element"] = spare.pop(spare.index(column))
            return
    if not first.title and first.values:
        roles["element"] = first
        return
    # Elements called x and y look like marks, but their header tells.
    for column in sets:
        unique = len(column.values) * (len(step.values) if step else 1) >= len(column.cells)
        if len(sets) > 1 and column.role == "element" and unique:
            roles["element"] = sets.pop(sets.index(column))
            return


def _add_by_elimination(
    roles: dict[str, Column], spare: list[Column], body: Body, shape: str | None
) -> None:
    lacking = [role for role in ("element", "set") if role not in roles]
    if len(lacking) == len(spare) and (len(spare) == 1 or shape):
        for role, column in zip(lacking, spare, strict=True):
            roles[role] = column
            if AMOUNT.fullmatch(column.title) and (hint := weight_hint([column])):
                cause = f"the numbers under {quoted(column.title)} are read as names of {role}s"
                body.warn(cause + hint)
        spare.clear()
    elif lacking == ["element"] and not spare and not body.columns[0].title:
        roles["element"] = body.columns[0]
