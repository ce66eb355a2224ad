"""A scene's items in named groups, in the same order, for programs that edit them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

from eulermotion.render.scene import HEADINGS, Area, Graphic, Label, Stroke, is_tint

_LAYERS = {"zone": "Fills", "element": "Elements", "spider": "Spiders", HEADINGS[0]: "Headings"}


@dataclass(frozen=True)
class Group:
    name: str
    parts: "Sequence[Group | Graphic]"

    def items(self) -> Iterator[Graphic]:
        for part in self.parts:
            yield from part.items() if isinstance(part, Group) else [part]


def grouped(items: Sequence[Graphic]) -> list[Group]:
    """A group for each layer, and in it one for each thing that has several items."""
    layers = []
    for layer, members in groupby(items, _layer):
        parts: list[Group | Graphic] = []
        for owner, own in groupby(members, lambda item: item.owner):
            found = list(own)
            parts += [Group(owner[1], found)] if owner and owner[1] and len(found) > 1 else found
        layers.append(Group(layer, parts))
    return layers


def name_of(item: Graphic) -> str:
    if isinstance(item, Label):
        return item.text
    return item.owner and item.owner[1] or _layer(item)


def _layer(item: Graphic) -> str:
    if item.owner is None:
        return "Text" if isinstance(item, Label) else "Marks"
    if item.owner[0] == "zone" and not is_tint(item):
        return "Names"
    if item.owner[0] != "set":
        return _LAYERS[item.owner[0]]
    if isinstance(item, Area | Stroke) and not item.decoration:
        return "Fills" if isinstance(item, Area) else "Contours"
    return "Names"
