"""Zones and regions in a states file: a list of sets, or a text in the grammar of regions."""

import re
from collections.abc import Callable, Collection, Iterable

from eulermotion.io.read.values import Value
from eulermotion.io.read.zone_names import NamedZones, decoded, narrower, unknown_in
from eulermotion.model.expressions import IN_NO_SET, Expression, RegionError, parse
from eulermotion.model.zones import OUTSIDE, Region, Zone, zone_name
from eulermotion.support import limits
from eulermotion.support.names import quoted, suggestion, warn

_A_ZONE = 'a zone, such as [A, B], "A&B" or [] for the outside'
_HOW_TO_SETTLE = 'list the sets under "contours" to settle it'


class ZoneReader:
    """Reads the zones of one diagram, and remembers its sets in the order of their mention."""

    def __init__(
        self,
        contours: Iterable[str] = (),
        earlier: Collection[str] = (),
        apart: Callable[[], Collection[str]] = tuple,
    ) -> None:
        self.contours = dict.fromkeys(contours)
        self.exact: set[Zone] = set()  # declared in words that rule other sets out
        self.stated: Collection[str] = ()  # the sets that are named in a list
        self._earlier, self._apart = earlier, apart
        self._doubts: list[tuple[Value, Zone, str]] = []

    def declare(self, values: list[Value]) -> list[Zone]:
        """Zones that may bring in new sets."""
        spelt_out = [[] if value.is_single else value.names() for value in values]
        known = self.contours | dict.fromkeys(name for names in spelt_out for name in names)
        texts = [value.text() if value.is_single else None for value in values]
        for value, text in zip(values, texts, strict=True):
            value.within(limits.SETS, len(known))
            if text is not None and text not in known and _lacks_a_name(text):
                raise value.expected(_A_ZONE)
        named = NamedZones(filter(None, texts), known, self._earlier, self._apart)
        self.stated = known
        zones = []
        for value, text, names in zip(values, texts, spelt_out, strict=True):
            self.contours |= dict.fromkeys(named.mentioned(text) if text else names)
            value.within(limits.SETS, len(self.contours))
            zones.append(Zone(named.sets(text) if text else names))
            if text and named.is_exact(text):
                self.exact.add(zones[-1])
            if text and (doubt := named.doubt(text)):
                self._doubts.append((value, zones[-1], doubt))
        return zones

    def warn(self, sets: Collection[str]) -> None:
        """Of the declared zones that may mean something else, if they are made of these sets."""
        for value, zone, doubt in self._doubts:
            if zone.issubset(sets):
                _warn(value, f"{doubt}; {_HOW_TO_SETTLE}")

    def among(self, value: Value, zones: Collection[Zone], role: str) -> Zone:
        """One of the zones, or the outside."""
        found = self._expression(value)
        zone = found.one_zone(self.contours)
        if zone is None:
            inside = [zone for zone in (OUTSIDE, *zones) if found.holds(zone)]
            if len(inside) != 1:
                raise value.error(f"{role} {quoted(value.text())}, which is not one zone")
            return inside[0]
        if zone != OUTSIDE and zone not in zones:
            raise value.error(f"{role} the zone {zone_name(zone)}, which the diagram lacks")
        return zone

    def drawn(self, value: Value, zones: Collection[Zone], role: str) -> Region:
        """A region of these zones and the outside."""
        region: set[Zone] = set()
        for item in value.one_or_more("a region, or a list of zones and regions"):
            part = self.part(item, lambda: (OUTSIDE, *zones), bare=item is value)
            for zone in part - {OUTSIDE}:
                if zone not in zones:
                    raise item.error(f"{role} the zone {zone_name(zone)}, which the diagram lacks")
            if not part:
                _warn(item, "holds none of the diagram's zones")
            region |= part
        return Region(region)

    def part(self, value: Value, zones: Callable[[], Iterable[Zone]], bare: bool) -> Region:
        """The zone that is named, or those of `zones` in the region. A `bare` one is in no list."""
        found = self._expression(value)
        if found == IN_NO_SET:
            return Region([OUTSIDE])
        if not (found.args[0] if found.op == "only" else found).is_plain:
            return Region(filter(found.holds, zones()))
        if value.is_single and (doubt := narrower(value.text(), found, zones, bare)):
            warn(value.place(with_line=False), doubt)
        return Region([Zone(found.names)])

    def _expression(self, value: Value) -> Expression:
        if value.is_single:
            try:
                return parse(value.text(), self.contours)
            except RegionError as error:
                coded = decoded(value.text(), [*self.contours])
                if coded and len(value.text()) == len(self.contours):
                    return coded
                cause = f"{quoted(value.text())} is not a zone or a region: {error}"
                name = unknown_in(value.text(), error, self.contours)
                raise value.error(_no_set(name, self.contours) if name else cause) from None
        for name in (names := value.names()):
            if name not in self.contours:
                raise value.error(_no_set(name, self.contours))
        sets = tuple(Expression("set", name=name) for name in names)
        return Expression("and", sets) if sets else IN_NO_SET


def _no_set(name: str, sets: Collection[str]) -> str:
    return f"the diagram has no set {quoted(name)}{suggestion(name, sets)}"


def _lacks_a_name(text: str) -> bool:
    return not all(map(str.strip, re.split("[&∩]", text)))


def _warn(value: Value, message: str) -> None:
    warn(value.origin.name, f"{quoted(value.text())} {message}")
