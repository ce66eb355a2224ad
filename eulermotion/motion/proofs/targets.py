"""What a rule is about to work on, and what it is about to take away."""

from collections.abc import Iterator

from eulermotion.model.frames import Part
from eulermotion.model.zones import ordered
from eulermotion.sequence.changes import Change, PanelChange
from eulermotion.sequence.highlights import copied_parts


def targets(change: Change) -> dict[str, dict[Part, float]]:
    """The marks on the earlier frame, by the id of a panel or of a sign."""
    marks: dict[str, list[Part]] = {panel.id: [("panel", panel.id)] for panel in change.removed}
    for id, own in change.panels.items():
        old, absorbed = own.old, change.absorbed(own.new)
        if old.id != id or absorbed or old.diagram != own.new.diagram:
            marks.setdefault(old.id, []).append(("panel", old.id))
            marks[old.id] += [] if absorbed else _changing(own)
        marks |= {panel.id: [("panel", panel.id)] for panel in absorbed}
        for source in change.drawn_on(own.new):
            marks[source.id] = [("source", source.id), *copied_parts(own, source)]
    if not marks:  # the rule is one of operators alone
        staying = {sign.id for sign in change.after.signs}
        marks = {sign.id: [] for sign in change.before.signs if sign.id not in staying}
    return {id: dict.fromkeys(parts, 1.0) for id, parts in marks.items()}


def _changing(change: PanelChange) -> Iterator[Part]:
    yield from (("contour", name) for name in change.closed)
    yield from (("empty", name) for name in change.erased)
    if not change.erased:
        lost = {zone & change.kept for zone in (*change.closed_zones, *change.unshaded)}
        yield from (
            ("zone", z) for z in ordered(change.old.diagram.zones) if z & change.kept in lost
        )
    yield from (("spider", name) for name in change.erased_spiders)
    for name, old_name in change.spiders.items():
        was, now = change.habitats(name)
        if was != now:
            yield "spider", old_name


def struck(change: Change) -> dict[str, dict[Part, float]]:
    """By panel. Not one that turns into ⊤ or ⊥, nor anything in one that merges."""
    gone: dict[str, list[Part]] = {}
    if not change.constants:
        gone = {panel.id: [("panel", panel.id)] for panel in change.removed}
    for id, own in change.panels.items():
        if not change.absorbed(own.new):
            gone[id] = [*(("name", name) for name in own.erased), *_lost_feet(own)]
    return {id: {("struck", part): 1.0 for part in parts} for id, parts in gone.items() if parts}


def _lost_feet(change: PanelChange) -> Iterator[Part]:
    lasting = {old: change.habitats(name)[1] for name, old in change.spiders.items()}
    for name, spider in change.feet[0].items():
        for index, zone in enumerate(spider.zones):
            if zone & change.kept not in lasting.get(name, ()):
                yield "foot", (name, index)
