"""An argument as textbooks draw it: one Venn diagram, marked premise by premise."""

from collections.abc import Sequence
from dataclasses import replace

from eulermotion.logic.arguments.meaning import zones_of
from eulermotion.logic.arguments.wording import Wording, pieces
from eulermotion.model.arguments.claims import Claim
from eulermotion.model.contours import Contour
from eulermotion.model.drawing import FAULT, SUPPORT, Drawing
from eulermotion.model.expressions import every_zone
from eulermotion.model.states import Diagram, Inference, Spider, Step
from eulermotion.model.zones import OUTSIDE, Region
from eulermotion.support.words import listed

MOST_SETS = 5  # the most that ellipses can draw

# The centres of unit circles, with y downwards. The third, the middle term, is on top.
_CENTRES = [(-0.55, 0.0), (0.55, 0.0), (0.0, -0.953)]
_CORNERS = 192


def venn_diagram(sets: Sequence[str], circles: bool) -> Diagram:
    """With `circles`, up to three sets stand where textbooks have them."""
    rings = {n: Contour.circle(at, 1.0, _CORNERS) for n, at in zip(sets, _CENTRES, strict=False)}
    drawing = Drawing(rings) if circles and 0 < len(sets) <= len(_CENTRES) else None
    return Diagram(tuple(sets), Region(every_zone(sets)) - {OUTSIDE}, drawing=drawing)


def venn_steps(
    blank: Diagram,
    premises: Sequence[tuple[str, Claim]],
    conclusions: Sequence[Claim],
    valid: bool,
    wording: Wording,
) -> list[Step]:
    """Each premise comes with its label."""
    diagram, steps = blank, [Step(blank, "Terms", "Nothing is known yet about any zone")]
    # An X can only be placed once it is known which zones are empty.
    for label, claim in sorted(premises, key=lambda premise: premise[1].empty is None):
        diagram, caption, possible = _marked(diagram, claim, wording)
        steps.append(Step(replace(diagram, words=claim.words), label, caption))
        if not possible:
            break
    if not conclusions:
        return steps
    read = [_read_off(diagram, claim, wording) for claim in conclusions]
    zones, reason, _ = next((found for found in read if not found[2]), read[0])
    if not possible:
        zones, reason = Region(), "the premises contradict each other, so anything follows"
    elif valid:
        zones = Region().union(*(found[0] for found in read))
        reason = listed([*dict.fromkeys(found[1] for found in read)])
    painted = frozenset((SUPPORT if valid else FAULT, zone) for zone in zones)
    last = replace(diagram, words="; ".join(c.words for c in conclusions), painted=painted)
    caption = f"{'Valid' if valid else 'Invalid'}: {reason}"
    return [*steps, Step(last, "Conclusion", caption, inference=Inference(follows=valid))]


def _marked(diagram: Diagram, claim: Claim, wording: Wording) -> tuple[Diagram, str, bool]:
    """With the premise drawn, what was drawn in words, and whether it could be."""
    sets, name, said = diagram.contours, claim.individual, []
    shaded = diagram.shaded | zones_of(claim.empty, sets)
    spiders = {s.name: replace(s, habitat=s.habitat - shaded) for s in diagram.spiders}
    if claim.empty:
        regions = [wording.things(piece) for piece in pieces(zones_of(claim.empty, sets), sets)]
        said.append(f"Shading: there are no {', and no '.join(regions)}" if regions else "")
    if claim.occupied:
        habitat = zones_of(claim.occupied, sets) - shaded
        habitat &= spiders[name].habitat if name in spiders else habitat
        if name or all(s.named or s.habitat != habitat for s in spiders.values()):
            key = name or f"#{len(spiders) + 1}"
            spiders[key] = Spider(key, habitat, bool(name), bool(name), cross=True)
        said.append(_place_of_cross(name or "The X", habitat, sets))
    if not all(spider.habitat for spider in spiders.values()):
        return diagram, "This contradicts what is drawn already", False
    marked = replace(diagram, shaded=shaded, spiders=tuple(spiders.values()))
    return marked, ". ".join(filter(None, said)), True


def _place_of_cross(name: str, habitat: Region, sets: Sequence[str]) -> str:
    unknown = [each for each in sets if len({each in zone for zone in habitat}) > 1]
    if not unknown:
        return f"{name} can only be in one zone"
    if len(habitat) == 2 and len(unknown) == 1:
        return f"{name} goes on the line of “{unknown[0]}”: we do not know on which side it is"
    return f"{name} is in one of {len(habitat)} zones: we do not know which"


def _read_off(diagram: Diagram, claim: Claim, wording: Wording) -> tuple[Region, str, bool]:
    """The zones that bear the claim out or spoil it, the reason, and which of the two it is."""
    sets = diagram.contours
    empty, home = zones_of(claim.empty, sets), zones_of(claim.occupied, sets)
    if open_zones := empty - diagram.shaded:
        things = wording.things(next(pieces(open_zones, sets)))
        return open_zones, f"{_the(open_zones)} not shaded, so there may be {things}", False
    if not claim.occupied:
        return empty, f"{_the(empty)} shaded, as the conclusion says", True
    name = claim.individual
    home -= diagram.shaded
    known = [s.habitat for s in diagram.spiders if name in ("", s.name)]
    # Everybody is somewhere, even one whom no premise names.
    anybody = (diagram.zones | {OUTSIDE}) - diagram.shaded
    nearest = min(
        known or ([anybody] if name else []),
        key=lambda h: (not h & home, len(h - home)),
        default=home,
    )
    if (known or name) and nearest <= home:
        return nearest, f"{name or 'an X'} is where the conclusion says", True
    if name or (known and nearest & home):
        where = "is" if known and not nearest & home else "may be"
        zones = nearest - home
        place = "the outlined zone" if len(zones) == 1 else "an outlined zone"
        reason = f"{name or 'the X'} {where} in {place}, and not where the conclusion says"
        return zones, reason, False
    zones = home or zones_of(claim.occupied, sets)
    return zones, f"{_the(zones)} without an X, so nothing need be there", False


def _the(zones: Region) -> str:
    return "the outlined zone is" if len(zones) == 1 else "the outlined zones are"
