"""A key frame without some of its sets. Nothing moves, and what is left is still true."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import TypeVar

from eulermotion.labels.numbering import Numbering
from eulermotion.logic.formulas import positions
from eulermotion.model.drawing import Drawing, Tally
from eulermotion.model.frames import Frame, KeyFrames, Panel
from eulermotion.model.regions import Regions
from eulermotion.model.settings import Settings
from eulermotion.model.states import BESIDE, COMPARISONS, Diagram
from eulermotion.model.zones import OUTSIDE, Zone, ordered
from eulermotion.sequence.shown import content_shown
from eulermotion.support.words import opening

T = TypeVar("T")


def sets_in(key: Frame) -> list[str]:
    drawings = (panel.drawing for panel in key.panels)
    return list(dict.fromkeys(name for d in drawings for name in (*d.contours, *d.empty_sets)))


def needed_sets(key: Frame) -> frozenset[str]:
    """Those that cannot be hidden.

    A diagram says less without a set, so a formula that denies it or assumes it would say more.
    A comparison is of the fills, which would go.
    """
    if any(sign.op in COMPARISONS and sign.op != BESIDE for sign in key.signs):
        return frozenset(sets_in(key))
    found = positions(content_shown(key)) if key.signs else []
    parts = (position.part for position in found if position.polarity < 1)
    return frozenset(name for part in parts if isinstance(part, Diagram) for name in part.contours)


def without(key: Frame, hidden: frozenset[str], key_frames: KeyFrames) -> Frame:
    """The words that speak of those sets go too."""
    if hidden.isdisjoint(sets_in(key)):
        return key
    names = {*hidden, *(key_frames.style.names.get(name, name) for name in hidden)}
    # In logic, a caption tells of marks and zones, which have merged or gone.
    logical = any(panel.box for panel in key.panels)
    return replace(
        key,
        panels=tuple(_panel(panel, hidden, names, key_frames.settings) for panel in key.panels),
        caption="" if logical or _mentions(key.caption, names) else key.caption,
    )


def _mentions(text: str, names: Iterable[str]) -> bool:
    names = {form for name in names for form in (name, opening(name))}
    return any(re.search(rf"(?<!\w){re.escape(name)}(?!\w)", text) for name in names)


def fading_in(frame: Frame, after: Frame, hidden: frozenset[str]) -> Frame:
    """A set that was hidden fades in whole. If it grew as a new one does, members would be out."""
    goals = {panel.id: panel for panel in after.panels}

    def whole(panel: Panel) -> Panel:
        goal = goals.get(panel.id, panel)
        coming = [
            n for n in goal.drawing.contours if n in hidden and ("contour", n) in panel.look.fades
        ]
        contours = {**panel.drawing.contours, **{n: goal.drawing.contours[n] for n in coming}}
        fades = dict(panel.look.fades) | {("name", name): 1.0 for name in coming}
        return replace(
            panel.with_look(fades=fades),
            drawing=replace(panel.drawing, contours=contours),
            names={**panel.names, **{name: goal.names[name] for name in coming}},
        )

    return replace(frame, panels=tuple(map(whole, frame.panels))) if hidden else frame


def build_order(key: Frame) -> list[str]:
    """Of all orders, one whose largest addition of zones is least. Large sets come early.

    It is found from the end: the last set is the one that makes the fewest zones. Those that
    cannot be hidden are left out.
    """
    regions = [Regions(panel.drawing.contours) for panel in key.panels]
    zones = [panel.zones | {OUTSIDE} for panel in key.panels]
    needed, order = needed_sets(key), []
    left = [name for name in sets_in(key) if name not in needed]

    def addition(name: str) -> tuple[int, float]:
        made = sum(len(own) - len({zone - {name} for zone in own}) for own in zones)
        return made, sum(found.sets[name].area for found in regions if name in found.sets)

    while left:
        order.append(last := min(reversed(left), key=addition))
        left.remove(last)
        zones = [frozenset(zone - {last} for zone in own) for own in zones]
    return order[::-1]


def _panel(panel: Panel, hidden: frozenset[str], names: set[str], settings: Settings) -> Panel:
    def shown(by_set: Mapping[str, T]) -> dict[str, T]:
        return {name: value for name, value in by_set.items() if name not in hidden}

    old = panel.drawing
    if not (hidden := hidden & {*old.contours, *old.empty_sets}):
        return panel
    pieces: dict[Zone, set[Zone]] = {}
    for zone in panel.zones.union(old.margins or (), old.tallies, [OUTSIDE]):
        pieces.setdefault(zone - hidden, set()).add(zone)
    # Zones that merge are empty only if each of them was.
    margins = frozenset(zone for zone, own in pieces.items() if own <= (old.margins or set()))
    empty = old.shaded | (old.margins or set())
    drawing = replace(
        old,
        contours=shown(old.contours),
        shaded=frozenset(zone for zone, own in pieces.items() if own <= empty) - margins,
        margins=None if old.margins is None else margins,
        tallies=_tallies(old, pieces, settings),
        empty_sets=tuple(name for name in old.empty_sets if name not in hidden),
        totals=shown(old.totals),
        rectangles=shown(old.rectangles),
    )
    painted = frozenset((kind, zone - hidden) for kind, zone in panel.diagram.painted)
    # Words stand for the whole diagram, unless they name its paint or the claim that this tests.
    words = panel.words if painted and panel.words else None
    if any(
        (kind, z) not in panel.diagram.painted for kind, own in painted for z in pieces.get(own, ())
    ):
        painted = frozenset()  # it needs a hidden set for its edge
    return replace(
        panel.with_look(hidden=hidden).with_edits(constraints=None),
        diagram=replace(_merged(panel.diagram, hidden), painted=painted),
        drawing=drawing,
        names=shown(panel.names),
        zone_names={},  # their zones have merged with others
        words=None if not words or _mentions(words.text, names) else words,
    )


def _merged(diagram: Diagram, hidden: frozenset[str]) -> Diagram:
    """What it says of its other sets."""
    zones = {OUTSIDE, *diagram.zones}
    counts: dict[Zone, float] = {}
    for zone in ordered(diagram.counts):
        counts[zone - hidden] = counts.get(zone - hidden, 0) + diagram.counts[zone]
    shown = frozenset(zone - hidden for zone in zones)
    return replace(
        diagram,
        contours=tuple(name for name in diagram.contours if name not in hidden),
        zones=shown - {OUTSIDE},
        shaded=shown - {zone - hidden for zone in zones - diagram.shaded},
        elements={name: zone - hidden for name, zone in diagram.elements.items()},
        members={name: zone - hidden for name, zone in diagram.members.items()},
        spiders=tuple(
            replace(spider, habitat=frozenset(zone - hidden for zone in spider.habitat))
            for spider in diagram.spiders
        ),
        counts=counts,
    )


def _tallies(
    old: Drawing, pieces: Mapping[Zone, set[Zone]], settings: Settings
) -> dict[Zone, Tally]:
    """Zones that merge have one number, their sum, where the most legible of theirs stood."""
    counts = {zone: tally.count or 0.0 for zone, tally in old.tallies.items()}
    sums = {zone: sum(counts.get(z, 0) for z in ordered(own)) for zone, own in pieces.items()}
    texts = _worded_like(old, counts, sums, settings) if counts else {}
    found = {}
    for zone in ordered(pieces):
        own = [old.tallies[z] for z in ordered(pieces[zone]) if z in old.tallies]
        if zone and len(own) == 1:
            found[zone] = own[0]
        elif own and zone in texts and (zone or OUTSIDE in old.tallies):
            best = max(own, key=lambda tally: (not tally.foot, tally.size[1], tally.count))
            text = texts[zone]
            if not zone:
                best, text = old.tallies[OUTSIDE], f"{text.rsplit(' in ', 1)[0]} in none of these"
            size = best.size[0] * len(text) / max(len(best.text), 1), best.size[1]
            found[zone] = replace(best, text=text, size=size, count=sums[zone])
    return found


def _worded_like(
    old: Drawing, counts: Mapping[Zone, float], sums: Mapping[Zone, float], settings: Settings
) -> dict[Zone, str]:
    """The sums in the wording that gives the drawing its own numbers, if any does."""
    both = settings.show == "both"
    for percent, shares in ((False, False), (True, False), (False, True)):
        percent &= any(counts.values())
        numbering = Numbering(percent, settings.total, settings.number_format, both=both)
        whole = Diagram((*old.contours, *old.empty_sets), counts=counts, shares=shares)
        if numbering.of_zones(whole) == {zone: tally.text for zone, tally in old.tallies.items()}:
            return numbering.of_zones(replace(whole, counts=sums))
    return {}
