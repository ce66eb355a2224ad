"""The ways to set out one list: afresh in so many rows, or with its names where they were."""

import math
from collections.abc import Callable, Container, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from statistics import median_low

from eulermotion.embedding.spec import Item
from eulermotion.geometry.arrays import Box, Point
from eulermotion.geometry.boxes import box_at, centre_of, shifted, size_of
from eulermotion.model.zones import Zone

# In ems.
ROW_GAP, COLUMN_GAP = 0.1, 1.05
_RUN_ON_GAP = 1.4  # in a list of one row, whose names could be read as one
_SPARE = 1.6  # a column stays where it was until the one before it is so much narrower
_RAGGED = 0.8
_NUDGE = 0.3  # a column that moves so little seems to stay
SAME = 0.01

_HELD = 10.0  # each name in a list, against a free one, which can slip aside alone
_MOST_SHAPES = 12  # of each kind

BLANK = "\0"  # opens the key of the first place, where that is kept for the list's own name

Cell = tuple[int, int]  # column, row


@dataclass(frozen=True, eq=False)
class Listing:
    """One list as it is set out."""

    boxes: Mapping[Hashable, Box]
    cells: Mapping[Hashable, Cell] = field(default_factory=dict)

    @cached_property
    def bounds(self) -> Box:
        left, top, right, bottom = zip(*self.boxes.values(), strict=True)
        return min(left), min(top), max(right), max(bottom)

    @property
    def centres(self) -> dict[Hashable, Point]:
        return {key: centre_of(box) for key, box in self.boxes.items()}

    @property
    def holes(self) -> int:
        """The empty cells that have names both above and below them."""
        rows: dict[int, list[int]] = {}
        for column, row in self.cells.values():
            rows.setdefault(column, []).append(row)
        return sum(max(own) - min(own) + 1 - len(own) for own in rows.values())

    @property
    def strays(self) -> int:
        """The names that have no neighbour, and so do not look like part of a list."""
        taken = set(self.cells.values())
        return sum(taken.isdisjoint(_beside(cell)) for cell in taken) if len(taken) > 1 else 0

    def may_serve(self, items: Sequence[Item], unordered: float) -> bool:
        """Unless there are more items than that, it need not read in their order."""
        cells = [self.cells[item.key] for item in items if item.key in self.cells]
        return len(items) <= unordered or cells == sorted(cells)

    def as_item(self, zone: Zone, under: float) -> Item:
        """For the embedder. Names of much the same width count as one box."""
        (x, y), boxes = centre_of(self.bounds), list[Box]()
        for left, top, right, bottom in sorted(self.boxes.values()):
            if boxes and abs(boxes[-1][0] - left) < SAME and abs(boxes[-1][2] - right) < _RAGGED:
                _, top, before, _ = boxes.pop()
                right = max(right, before)
            boxes.append((left, top, right, bottom + under))
        columns = tuple(shifted(box, (-x, -y)) for box in boxes)
        return Item(
            ("list", zone),
            zone,
            size_of(self.bounds),
            columns=columns,
            weight=_HELD * len(self.boxes),
        )

    def moved(self, by: Point) -> "Listing":
        return Listing({key: shifted(box, by) for key, box in self.boxes.items()}, self.cells)

    def at(self, corner: Point) -> "Listing":
        return self.moved((corner[0] - self.bounds[0], corner[1] - self.bounds[1]))

    def only(self, keys: Container[Hashable]) -> "Listing":
        boxes = {key: box for key, box in self.boxes.items() if key in keys}
        return Listing(boxes, {key: cell for key, cell in self.cells.items() if key in keys})

    def over(self, old: "Listing") -> "Listing":
        """Moved to where the most names are as they were."""
        pairs = [(old.boxes[key], box) for key, box in self.boxes.items() if key in old.boxes]
        x, y = (median_low([was[k] - now[k] for was, now in pairs] or [0]) for k in (0, 1))
        return self.moved((x, y))

    def moves_from(self, old: "Listing") -> list[float]:
        both = (key for key in self.boxes if key in old.boxes)
        return [math.dist(self.boxes[key][:2], old.boxes[key][:2]) for key in both]


def listing_at(items: Sequence[Item], centres: Mapping[Hashable, Point]) -> Listing:
    """A list read back from its places. A name that is out of line has no cell."""
    boxes = {item.key: box_at(centres[item.key], item.size) for item in items}
    lefts: list[float] = []
    for left in sorted(box[0] for box in boxes.values()):
        lefts += [left] if not lefts or left > lefts[-1] + SAME else []
    top, pitch = median_low(box[1] for box in boxes.values()), pitch_of(items)
    keys: dict[Cell, Hashable] = {}
    for key, box in boxes.items():
        if abs((row := (box[1] - top) / pitch) - round(row)) < SAME:
            keys[sum(left < box[0] - SAME for left in lefts), round(row)] = key
    return Listing(boxes, {key: cell for cell, key in keys.items()})


def pitch_of(items: Sequence[Item]) -> float:
    return max(item.size[1] for item in items) + ROW_GAP


def set_out(items: Sequence[Item], cells: Mapping[Hashable, Cell], old: Listing | None) -> Listing:
    """Each column is as wide as its widest name, unless that would move the next for little."""
    widths: dict[int, float] = {}
    for item in items:
        widths[cells[item.key][0]] = max(widths.get(cells[item.key][0], 0), item.size[0])
    were = {column: old.boxes[key][0] for key, (column, _) in old.cells.items()} if old else {}
    gap = COLUMN_GAP if len({row for _, row in cells.values()}) > 1 else _RUN_ON_GAP
    lefts, pitch, before = {}, pitch_of(items), None
    for column in sorted(widths):
        lefts[column] = 0.0
        if before is not None:
            step = widths[before] + gap
            was = were[column] - were[before] if column in were and before in were else step
            lefts[column] = lefts[before] + (was if step - SAME < was < step + _SPARE else step)
        before = column
    boxes = {}
    for item in items:
        left, top = lefts[cells[item.key][0]], pitch * cells[item.key][1]
        boxes[item.key] = left, top, left + item.size[0], top + item.size[1]
    found = Listing(boxes, cells)
    return found.over(old) if old else found


def _row_counts(count: int, least: int = 1) -> list[int]:
    """Those that give different numbers of columns, thinned out if they are many."""
    rows = sorted({max(math.ceil(count / columns), least) for columns in range(1, count + 1)})
    return rows[:: math.ceil(len(rows) / _MOST_SHAPES)]


def afresh(items: Sequence[Item]) -> Iterator[Listing]:
    """Down each column in turn, in every number of columns."""
    for rows in _row_counts(len(items)):
        yield set_out(items, {t.key: divmod(place, rows) for place, t in enumerate(items)}, None)


def continued(items: Sequence[Item], old: Listing) -> Iterator[Listing]:
    """Those that stay keep their cells, or move up over any holes. Newcomers fill the rest."""
    staying = {item.key: old.cells[item.key] for item in items if item.key in old.cells}
    if not staying:
        return
    left, top = map(min, zip(*staying.values(), strict=True))
    closed = {
        key: (column, top + sum(c == column and r < row for c, r in staying.values()))
        for key, (column, row) in staying.items()
    }
    for cells in (staying, closed) if closed != staying else (staying,):
        high, taken = max(row for _, row in cells.values()) - top + 1, set(cells.values())
        for rows in _row_counts(len(items), high) if len(cells) < len(items) else (high,):
            every = ((left + k // rows, top + k % rows) for k in range(2 * len(items)))
            free = [cell for cell in every if cell not in taken]
            yield (plain := _filled(items, cells, free, old))
            if (
                fitted := _filled(items, cells, free, old, _widths(old, cells))
            ).cells != plain.cells:
                yield fitted


def grown(items: Sequence[Item], old: Listing, cost: Callable[[Box], float]) -> Listing | None:
    """Those that stay keep their cells. Newcomers take the cheapest cells beside them."""
    staying = {item.key: old.cells[item.key] for item in items if item.key in old.cells}
    if not staying:
        return None
    lefts = {column: old.boxes[key][0] for key, (column, _) in old.cells.items()}
    width, pitch = max(item.size[0] for item in items), pitch_of(items)
    key, (_, row) = next(iter(staying.items()))
    top = old.boxes[key][1] - row * pitch

    def cost_of(cell: Cell) -> float:
        nearest = min(lefts, key=lambda column: abs(column - cell[0]))
        x, y = lefts[nearest] + (cell[0] - nearest) * (width + COLUMN_GAP), top + cell[1] * pitch
        return cost((x, y, x + width, y + pitch))

    taken, free, costs = set(staying.values()), [], dict[Cell, float]()
    heads = [row for key, (_, row) in staying.items() if str(key).startswith(BLANK)]
    while len(taken) < len(items):
        near = sorted({other for cell in taken for other in _beside(cell)} - taken)
        near = [cell for cell in near if not heads or cell[1] >= heads[0]]
        costs |= {cell: cost_of(cell) for cell in near if cell not in costs}
        holes = [(c, r) for c, r in near if {(c, r - 1), (c, r + 1)} <= taken]
        free.append(min(holes or near, key=costs.__getitem__))
        taken.add(free[-1])
    return _filled(items, staying, sorted(free), old)


def _widths(old: Listing, cells: Mapping[Hashable, Cell]) -> dict[int, float]:
    """The most that each column but the last can hold without pushing the next one aside."""
    lefts = sorted({column: old.boxes[key][0] for key, (column, _) in cells.items()}.items())
    return {
        column: stop - left - COLUMN_GAP + _NUDGE for (column, left), (_, stop) in pairwise(lefts)
    }


def _filled(
    items: Sequence[Item],
    cells: Mapping[Hashable, Cell],
    free: Sequence[Cell],
    old: Listing,
    widths: Mapping[int, float] | None = None,
) -> Listing:
    """Each free cell goes to the first newcomer, of those that are within its column's width."""
    new, filled = [item for item in items if item.key not in cells], dict(cells)
    for cell in free:
        most = (widths or {}).get(cell[0], math.inf)
        if item := next((item for item in new if item.size[0] <= most), None):
            filled[item.key] = cell
            new.remove(item)
    return _filled(items, cells, free, old) if new and widths else set_out(items, filled, old)


def _beside(cell: Cell) -> list[Cell]:
    column, row = cell
    return [(column, row - 1), (column, row + 1), (column - 1, row), (column + 1, row)]
