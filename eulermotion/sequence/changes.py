"""What changed from one step to the next, as their diagrams say.

Highlights, captions, trails, the table of zones, pacing and motion all read it here.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache

from eulermotion.model.frames import Frame, KeyFrames, Panel, counterpart
from eulermotion.model.zones import OUTSIDE, Zone, ordered
from eulermotion.sequence.matching.spiders import SpiderFeet, match_spiders, spider_feet


@dataclass(frozen=True)
class Move:
    """The elements that went from one zone to another."""

    start: Zone
    end: Zone
    names: tuple[str, ...]


class PanelChange:
    """From a panel to the one that continues, copies or absorbs it."""

    def __init__(self, old: Panel, new: Panel) -> None:
        self.old, self.new = old, new
        was, now = old.drawing.contours, new.drawing.contours
        self.kept = Zone(was.keys() & now.keys())  # the sets that have a contour in both
        self.opened = [name for name in now if name not in was]
        self.closed = [name for name in was if name not in now]
        # These count empty sets too.
        self.added = [name for name in new.diagram.contours if name not in old.diagram.contours]
        self.erased = [name for name in old.diagram.contours if name not in new.diagram.contours]
        # A logical diagram says nothing of a set that it lacks, nor a slide of one that it hides.
        lacking = self.added + self.erased if new.box else ()
        self.unsaid = old.look.hidden.union(new.look.hidden, lacking)

    @cached_property
    def moves(self) -> list[Move]:
        """Of all whose sets change, the largest first."""
        was, now = self.old.diagram.homes, self.new.diagram.homes
        groups: dict[tuple[Zone, Zone], list[str]] = {}
        for name in sorted(name for name in now if was.get(name, now[name]) != now[name]):
            if was[name] - self.unsaid != now[name] - self.unsaid:
                groups.setdefault((was[name], now[name]), []).append(name)
        moves = (Move(start, end, tuple(names)) for (start, end), names in groups.items())
        return sorted(moves, key=lambda move: -len(move.names))

    @cached_property
    def movers(self) -> list[str]:
        return [name for move in self.moves for name in move.names]

    @cached_property
    def arrived(self) -> list[str]:
        return sorted(self.new.diagram.homes.keys() - self.old.diagram.homes.keys())

    @cached_property
    def left(self) -> list[str]:
        return sorted(self.old.diagram.homes.keys() - self.new.diagram.homes.keys())

    @cached_property
    def recounted(self) -> list[Zone]:
        was, now = self.old.diagram.counts, self.new.diagram.counts
        return [
            zone for zone in ordered(self.new.drawing.tallies) if was.get(zone) != now.get(zone)
        ]

    @cached_property
    def opened_zones(self) -> list[Zone]:
        """Not those that a new contour has only cut out of an old zone."""
        return self._beyond(self.new.diagram.zones, self.old.diagram.zones | {OUTSIDE})

    @cached_property
    def closed_zones(self) -> list[Zone]:
        return self._beyond(self.old.diagram.zones, self.new.diagram.zones | {OUTSIDE})

    @cached_property
    def shaded(self) -> list[Zone]:
        zones = self.new.diagram.shaded
        were = set(self._beyond(zones, _plain(self.old))).difference(self.opened_zones)
        return ordered(zones - were)

    @cached_property
    def unshaded(self) -> list[Zone]:
        plain = self._beyond(_plain(self.new), _plain(self.old))
        return [zone for zone in plain if zone not in self.opened_zones]

    def _beyond(self, zones: frozenset[Zone], others: frozenset[Zone]) -> list[Zone]:
        """Those that are part of none of the others, as far as the kept sets tell."""
        known = {zone & self.kept for zone in others}
        return [zone for zone in ordered(zones) if zone & self.kept not in known]

    @cached_property
    def feet(self) -> tuple[dict[str, SpiderFeet], dict[str, SpiderFeet]]:
        return spider_feet(self.old.drawing), spider_feet(self.new.drawing)

    @cached_property
    def spiders(self) -> dict[str, str]:
        """The old name of each spider that has one."""
        return match_spiders(*self.feet, self.kept)

    @property
    def new_spiders(self) -> list[str]:
        return [name for name in self.new.drawing.spiders if name not in self.spiders]

    @property
    def erased_spiders(self) -> list[str]:
        return [name for name in self.old.drawing.spiders if name not in self.spiders.values()]

    def habitats(self, spider: str) -> tuple[set[Zone], set[Zone]]:
        """Of one that lasts, before and after, as far as the kept sets tell."""
        was, now = self.feet[0][self.spiders[spider]], self.feet[1][spider]
        return {zone & self.kept for zone in was.zones}, {zone & self.kept for zone in now.zones}


def _plain(panel: Panel) -> frozenset[Zone]:
    return (panel.diagram.zones | {OUTSIDE}) - panel.diagram.shaded


class Change:
    """From one key frame to another."""

    def __init__(self, before: Frame, after: Frame) -> None:
        self.before, self.after = before, after
        origins = ((panel, counterpart(panel, before)) for panel in after.panels)
        # By id, for each panel that has an earlier self or a source.
        self.panels = {new.id: PanelChange(old, new) for new, old in origins if old}
        used = {id for panel in after.panels for id in (panel.id, *panel.sources)}
        self.removed = [panel for panel in before.panels if panel.id not in used]
        were = {sign.id for sign in before.signs}
        self.constants = [s for s in after.signs if s.op in ("true", "false") and s.id not in were]

    @property
    def size(self) -> int:
        """How many things move, come or go."""
        count = len(self.removed) + len(self.after.panels) - len(self.panels)
        for own in self.panels.values():
            count += sum(map(len, (own.movers, own.arrived, own.left, own.opened, own.closed)))
            count += len(own.recounted) + len(own.new_spiders) + len(own.erased_spiders)
        signs = [{sign.id for sign in key.signs} for key in (self.before, self.after)]
        return count + len(signs[0] ^ signs[1])

    def absorbed(self, panel: Panel) -> list[Panel]:
        """The others that go into a panel of the later step, and are then gone."""
        staying = {other.id for other in self.after.panels}
        origin = self.panels[panel.id].old if panel.id in self.panels else None
        old = {other.id: other for other in self.before.panels if other is not origin}
        return [old[id] for id in panel.sources if id in old and id not in staying]

    def drawn_on(self, panel: Panel) -> list[Panel]:
        """The others of the later step that a panel which was there before takes something from."""
        own = self.panels.get(panel.id)
        sources = panel.sources if own and own.old.id == panel.id else ()
        return [other for other in self.after.panels if other.id in sources]


change_between = lru_cache(maxsize=8)(Change)


def change_to(key_frames: KeyFrames, step: int) -> Change | None:
    """What a key frame tells of. In a story it need not be the change from the slide before."""
    keys, slides = key_frames.frames, key_frames.slides
    before = slides[step].since if slides else keys[step - 1] if step else None
    return change_between(before, keys[step]) if before else None
