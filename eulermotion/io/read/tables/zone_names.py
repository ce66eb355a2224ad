"""The names of zones in a table of counts."""

from eulermotion.io.read.names import quoted, warn
from eulermotion.io.read.zone_names import NamedZones, region_named, says_only
from eulermotion.model.states import States, diagrams_of

__all__ = ["ZoneNames", "says_only", "warn_of_regions"]


class ZoneNames(NamedZones):
    """The sets that each of a table's names of zones stands for."""

    def has_overlap(self) -> bool:
        """Whether one names an overlap of others."""
        zones = [self.sets(text) for text in self._texts]
        alone = {sets[0] for sets in zones if len(sets) == 1}
        return bool(self.coded) or any(
            len(sets) > 1 and not alone.isdisjoint(sets) for sets in zones
        )


def warn_of_regions(states: States) -> None:
    """A row such as "A or B" whose number is not that of the union."""
    diagrams = [diagram for step in states.steps for diagram in diagrams_of(step.content)]
    sets = dict.fromkeys(name for d in diagrams if d.counts for name in d.contours)
    if name := next((name for name in sets if region_named(name, sets)), ""):
        warn(states.source, f"{quoted(name)} is not one zone, so it is read as the name of one set")
