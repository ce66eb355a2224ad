"""The names of zones in a table of counts."""

from eulermotion.io.names import quoted, warn
from eulermotion.io.zone_names import NamedZones, regions_among, says_only
from eulermotion.model.states import States, diagrams_of

__all__ = ["ZoneNames", "says_only", "warn_of_regions"]


class ZoneNames(NamedZones):
    """The sets that each of a table's names of zones stands for."""

    def has_overlap(self) -> bool:
        """Whether one names an overlap of others."""
        zones = [self.sets(text) for text in self._texts]
        alone = {sets[0] for sets in zones if len(sets) == 1}
        return any(len(sets) > 1 and not alone.isdisjoint(sets) for sets in zones)


def warn_of_regions(states: States) -> None:
    """A row such as "A or B" counts several zones together, which cannot be drawn."""
    diagrams = [diagram for step in states.steps for diagram in diagrams_of(step.content)]
    sets = dict.fromkeys(name for d in diagrams if d.counts for name in d.contours)
    if name := next(regions_among(sets), ""):
        warn(states.source, f"{quoted(name)} is not one zone, so it is read as the name of one set")
