"""Tables of memberships."""

import csv
import io

from eulermotion.io.diagram_steps import diagram_of_sets
from eulermotion.io.names import tidy
from eulermotion.model.errors import InputError
from eulermotion.model.states import States, Step


def read_long_table(text: str, source: str) -> States:
    rows = csv.reader(io.StringIO(text))
    if [tidy(cell).lower() for cell in next(rows)] != ["step", "element", "set"]:
        raise InputError(f"{source}, line 1: expected the header step,element,set")
    steps: dict[str, dict[str, list[str]]] = {}
    for row in filter(None, rows):
        if len(row) != 3:
            raise InputError(f"{source}, line {rows.line_num}: expected 3 cells, not {len(row)}")
        step, element, name = map(tidy, row)
        steps.setdefault(step, {}).setdefault(name, []).append(element)
    outside = {label: sets.pop("", []) for label, sets in steps.items()}
    read = (Step(diagram_of_sets(sets, outside[label]), label) for label, sets in steps.items())
    return States(tuple(read), source=source)
