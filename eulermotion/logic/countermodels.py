"""A model as people read it: as a diagram of sets with their elements, and in words."""

from contextlib import suppress
from itertools import count
from string import ascii_lowercase

from eulermotion.logic.arguments.meaning import with_import
from eulermotion.logic.conditions import Undecided
from eulermotion.logic.models import countermodel
from eulermotion.model.states import Content, Diagram, Spider
from eulermotion.model.zones import OUTSIDE, Region, Zone
from eulermotion.support.words import listed

_MOST_FILLED = 8  # sets; with more, a countermodel that fills them all is too large to read
_MOST_TOLD = 12  # elements


def refutation(premise: Content, conclusion: Content, imported: bool) -> Diagram | None:
    """A countermodel. It has no empty set if it need not, since that looks like a trick."""
    model = countermodel(with_import(premise, conclusion) if imported else premise, conclusion)
    if model is None:
        return None
    if len(model.sets) <= _MOST_FILLED and not imported:
        with suppress(Undecided):
            model = countermodel(with_import(premise, conclusion), conclusion) or model
    taken = {name.casefold() for name in (*model.sets, *model.elements)}
    letters = (f"{letter}{lap or ''}" for lap in count() for letter in ascii_lowercase)
    free = (name for name in letters if name not in taken)
    elements = model.elements | dict(zip(free, model.things, strict=False))
    return Diagram(model.sets, frozenset(elements.values()) - {OUTSIDE}, elements=elements)


def as_spiders(model: Diagram) -> Diagram:
    """In the notation of the proof that it ends. Each set has a zone of its own, to be round."""
    held = OUTSIDE.union(*model.zones)
    own = {Zone.intersection(*(zone for zone in model.zones if name in zone)) for name in held}
    spiders = tuple(Spider(name, Region([zone])) for name, zone in model.elements.items())
    return Diagram(model.contours, model.zones | own, spiders=spiders)


def in_words(model: Diagram) -> str:
    """Such as "a is in M and S; b is in P; nothing else exists"."""
    members: dict[Zone, list[str]] = {}
    for name, zone in model.elements.items():
        members.setdefault(zone, []).append(name)
    clauses = [
        f"{listed(names, _MOST_TOLD)} {'is' if len(names) == 1 else 'are'} in "
        + (listed([name for name in model.contours if name in zone]) or "no set")
        + (" only" if 0 < len(zone) < len(model.contours) else "")
        for zone, names in list(members.items())[:_MOST_TOLD]
    ]
    if not clauses:
        return "nothing exists at all"
    rest = "and so on" if len(members) > _MOST_TOLD else "nothing else exists"
    return "; ".join([*clauses, rest])


def as_sets_step(model: Diagram) -> dict[str, object]:
    homes = model.elements
    sets = {name: [e for e, zone in homes.items() if name in zone] for name in model.contours}
    return {"sets": sets, "elements": [name for name, zone in homes.items() if not zone]}
