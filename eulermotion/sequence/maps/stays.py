"""The runs of steps in which each element is a bystander, and so can keep one seat."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from eulermotion.model.states import Diagram
from eulermotion.model.zones import OUTSIDE, Zone


@dataclass(eq=False)
class Stay:
    name: str
    start: int
    stop: int
    zone: Zone  # all the sets that it is in meanwhile, though some may open or close
    known: Zone  # all the sets that are drawn meanwhile
    displaced: bool = False  # it begins because a set has opened again with other members

    @property
    def ends(self) -> tuple[int, int]:
        return self.start, self.stop - 1


def sets_drawn(diagram: Diagram) -> Zone:
    return OUTSIDE.union(*diagram.zones)


def stays_in(diagrams: Sequence[Diagram], steps: range, alike: bool = False) -> list[Stay]:
    """In the order in which they begin. Those that are `alike` also end as sets open or close."""
    stays: list[Stay] = []
    latest: dict[str, Stay] = {}
    before = OUTSIDE
    for step in steps:
        drawn = sets_drawn(diagrams[step])
        for name, zone in diagrams[step].elements.items():
            stay = latest.get(name)
            stood = stay is not None and stay.stop == step
            stood = stood and not (alike and stay and zone != stay.zone)
            if stay and stood and zone & stay.known == stay.zone & drawn:
                stay.stop, stay.zone, stay.known = step + 1, stay.zone | zone, stay.known | drawn
                continue
            displaced = bool(stay and stood and not (zone ^ stay.zone) & before & drawn)
            latest[name] = Stay(name, step, step + 1, zone, drawn, displaced)
            stays.append(latest[name])
        before = drawn
    return stays


def fewest_during(stays: Sequence[Stay]) -> list[int]:
    """For each, the fewest of these that there are at once while it lasts."""
    counts = Counter(step for stay in stays for step in range(stay.start, stay.stop))
    return [min(counts[step] for step in range(stay.start, stay.stop)) for stay in stays]
