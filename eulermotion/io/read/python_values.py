"""Python values and data frames, as a states document or a table."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence, Set
from itertools import islice
from typing import Any

from eulermotion.io.read.states.keys import ARGUMENT, FILE_KEYS, KINDS
from eulermotion.io.read.states.other_json import is_other_json
from eulermotion.io.read.tables.table import Table, cell_text, full_rows
from eulermotion.io.read.values import Origin, Value, is_list, is_single, text_of
from eulermotion.support import limits
from eulermotion.support.errors import InputError
from eulermotion.support.names import quoted, warn

SOURCE = "input"
_FILE_SIGNS = ("steps", "title", "style", "$schema")
_STEP_SIGNS = ("op", "rule", "caption", "sentence")  # keys of steps that look like a table's rows


def table_or_document(values: Any) -> Table | Mapping[str, object] | list[object]:
    if _is_graph(values):
        values = [values]
    if hasattr(values, "collect") and hasattr(values, "collect_schema"):  # a lazy Polars frame
        values = values.collect()
    if hasattr(values, "itertuples"):
        return _pandas_table(values)
    if hasattr(values, "iter_rows") and hasattr(values, "columns"):
        return _table(values.columns, values.iter_rows(), len(values))
    if isinstance(values, Mapping):
        return values if is_other_json(values) else _from_mapping(values)
    if not is_list(values):
        raise InputError(
            f"{SOURCE}: expected a list of dicts of sets, a dict or a table, "
            f"but found {type(values).__name__}; files are opened with read()"
        )
    items = list(islice(values, limits.CELLS.most + 1))
    if is_other_json(items):
        return items
    if items and all(map(_is_record, items)):
        header = list(dict.fromkeys(key for item in items for key in item))
        return _table(header, ([item.get(key) for key in header] for item in items), len(items))
    limits.STEPS.check(len(items), SOURCE)
    return {"steps": [_step(item) for item in items]}


def _from_mapping(values: Mapping[Any, Any]) -> Mapping[str, object]:
    if _holds_only_sets(values):
        return {"steps": [{"sets": values}]}
    if values.keys() & _FILE_SIGNS or _is_argument(values):
        return values
    steps = all(isinstance(step, Mapping) or _is_graph(step) for step in values.values())
    if steps and not _is_step(values):
        return {"steps": [{"label": label, **_step(step)} for label, step in values.items()]}
    return {"steps": [_step(values)]}


def _is_argument(values: Mapping[Any, Any]) -> bool:
    """Sets may be called "premises" and "conclusion" too."""
    if values.keys() >= {*ARGUMENT}:
        return True
    lecture = values.get("arguments")
    if isinstance(lecture, list | tuple) and any(isinstance(own, Mapping) for own in lecture):
        return True
    given = values.get("premises")
    said = is_list(given) and all(isinstance(p, Mapping) or " " in text_of(p) for p in given or ())
    return values.keys() <= {*FILE_KEYS} and (said or isinstance(values.get("conclusion"), str))


def _holds_only_sets(values: Mapping[Any, Any]) -> bool:
    """Then the keys are the user's, even one such as "zones" or "steps"."""
    return all(isinstance(v, Set) and not any(map(is_list, v)) for v in values.values())


def _is_step(item: Mapping[Any, Any]) -> bool:
    labelled = any(isinstance(item.get(key), str | int) for key in ("label", "caption"))
    kinds = (item.keys() & KINDS) - ({"sentence"} if is_list(item.get("sentence")) else set())
    return bool(kinds or labelled) and not _holds_only_sets(item)


def _is_graph(item: object) -> bool:
    return all(hasattr(item, name) for name in ("nodes", "edges", "graph", "is_directed"))


def _graph_step(graph: Any) -> dict[str, object]:
    """A NetworkX graph: the nodes' attribute "sets" lists their sets, and its edges are links."""
    names = {node: text_of(node) for node in graph.nodes}
    if twice := [name for name, uses in Counter(names.values()).items() if uses > 1]:
        raise InputError(f"{SOURCE}: two nodes of a graph are both called {quoted(twice[0])}")
    sets: dict[str, list[str]] = {}
    for node, homes in graph.nodes(data="sets"):
        given = Value(homes if is_list(homes) else [homes], Origin(f"{SOURCE}, node {names[node]}"))
        for name in given.names(padded=True):
            sets.setdefault(name, []).append(names[node])
    if names and all(homes is None for _, homes in graph.nodes(data="sets")):
        warn(SOURCE, 'no node of the graph has the attribute "sets", so there are no sets')
    links = [(names[one], names[other]) for one, other in graph.edges() if one != other]
    if graph.is_directed() and links:
        warn(SOURCE, "links have no arrows, so the directions of the edges are not shown")
    if len(links) < graph.number_of_edges():
        warn(SOURCE, "edges from a node to itself are not drawn")
    texts = {"label": graph.graph.get("label", graph.name), "caption": graph.graph.get("caption")}
    step = {"sets": sets, "elements": list(names.values()), "links": links}
    return step | {key: text for key, text in texts.items() if text_of(text)}


def _step(item: Any) -> Any:
    if _is_graph(item):
        return _graph_step(item)
    return {"sets": item} if isinstance(item, Mapping) and not _is_step(item) else item


def _is_record(item: object) -> bool:
    if not isinstance(item, Mapping) or len(item) < 2 or item.keys() & _STEP_SIGNS:
        return False
    return all(map(is_single, item.values()))


def _pandas_table(frame: Any) -> Table:
    header, rows = [*frame.columns], frame.itertuples(index=False, name=None)
    # An index is data unless it only numbers the rows.
    if any(frame.index.names) or frame.index.dtype.kind not in "iu":
        header[:0] = ["" if n is None or n in frame.columns else n for n in frame.index.names]
        index = frame.index.to_frame().itertuples(index=False, name=None)
        rows = (keys + row for keys, row in zip(index, rows, strict=True))
    return _table(header, rows, len(frame))


def _table(header: Sequence[object], rows: Iterable[Sequence[object]], length: int) -> Table:
    limits.CELLS.check(len(header) * length, SOURCE)
    read = [(0, [*map(cell_text, header)])]
    for number, row in enumerate(rows, 1):
        if any(type(cell) is not str and is_list(cell) for cell in row):
            raise InputError(f"{SOURCE}, row {number}: a cell holds a list; explode() its column")
        read.append((number, [*map(cell_text, row)]))
    return Table(SOURCE, full_rows(read), "row")
