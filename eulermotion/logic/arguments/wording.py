"""Claims in English, and regions as claims."""

from collections.abc import Iterator, Sequence
from itertools import combinations, product

from eulermotion.model.arguments.claims import CLOSE, DETERMINERS, OPEN, Claim, Reading, Term
from eulermotion.model.expressions import (
    EVERYTHING,
    Expression,
    both,
    complement,
    every_zone,
    literal,
    notation,
    parts,
)
from eulermotion.model.zones import Region
from eulermotion.support.words import listed, opening

_MOST_DEFINED = 4  # lines of a dictionary on a slide
SIGNS = {"all": "⊆", "not all": "⊈", "equal": "=", "unequal": "≠", "proper": "⊊", "is": "∈"}


class Wording:
    """With `marked`, the words that name a set stand in square brackets."""

    def __init__(self, reading: Reading, marked: bool = False) -> None:
        self._reading = reading
        self._marks = str.maketrans({OPEN: "[", CLOSE: "]"} if marked else {OPEN: "", CLOSE: ""})

    def sentence(self, *claims: Claim) -> str:
        first, text = claims[0], self.clause(*claims)
        return text if first.in_signs or len(first.individual) == 1 else opening(text)

    def clause(self, *claims: Claim) -> str:
        return listed([self._clause(claim) for claim in claims]).translate(self._marks)

    def things(self, region: Expression) -> str:
        """Such as "cats that are not black"."""
        return self._things(region).translate(self._marks)

    def _clause(self, claim: Claim) -> str:
        form, subject, predicate = claim.form, claim.subject, claim.predicate
        if claim.in_signs:
            sides = [claim.individual or notation(subject), SIGNS.get(form), notation(predicate)]
            return " ".join(filter(None, sides[:1] if form == "set" else sides))
        if form == "is":
            said = self._said(predicate, one=claim.individual not in ("I", "you"))
            return f"{claim.individual} {said}".replace("I are ", "I am ")
        if form == "not all":
            form, predicate = "some", complement(predicate)
        if form == "some" and predicate == EVERYTHING:
            return f"there are {self._things(subject)}"
        quantifier = {"equal": "all and only", "unequal": "not all and only"}.get(form, form)
        things = self._things(subject)
        if things.lstrip(OPEN).split(" ")[0] in DETERMINERS:
            quantifier = {"no": "none of", "some": "some of"}.get(form, quantifier)
        return f"{quantifier} {things} {self._said(predicate)}"

    def _term(self, name: str) -> Term:
        own = f"{OPEN}{name}{CLOSE}"
        said, denied = ((f"are {how} {own}", f"is {how} {own}") for how in ("in", "not in"))
        return self._reading.terms.get(name) or Term("", said, denied)

    def _things(self, region: Expression) -> str:
        conditions = parts(region, "and")
        head = next((part for part in conditions if self._is_noun(part)), None)
        rest = [part for part in conditions if part is not head]
        noun = self._term(head.name).noun if head else self._reading.universe
        return f"{noun} that {self._said(both(*rest))}" if rest else noun

    def _is_noun(self, region: Expression) -> bool:
        return region.op == "set" and bool(self._term(region.name).noun)

    def _said(self, region: Expression, one: bool = False) -> str:
        if region == EVERYTHING:
            return "exists" if one else "exist"
        for op in ("and", "or"):
            found = parts(region, op)
            if all(part.op == "set" or complement(part).op == "set" for part in found):
                terms = [(self._term(part.names[0]), part.op == "set") for part in found]
                return f" {op} ".join((t.said if so else t.denied)[one] for t, so in terms)
        return f"{'is' if one else 'are'} in {OPEN}{notation(region)}{CLOSE}"

    def of_empty(self, region: Region, sets: Sequence[str]) -> list[Claim]:
        """Few and short claims that the region is empty."""
        return [self._emptiness(piece) for piece in pieces(region, sets)]

    def _emptiness(self, piece: Expression) -> Claim:
        conditions = self._nouns_first(piece)
        if len(conditions) < 2 and (not conditions or piece.op == "set"):
            return Claim("no", piece)
        *rest, last = conditions
        if last.op == "set":
            return Claim("no", both(*rest), last)
        return Claim("all", both(*rest), complement(last))

    def of_occupied(self, region: Expression, individual: str = "") -> Claim:
        if individual:
            return Claim("is", predicate=region, individual=individual)
        conditions = self._nouns_first(region)
        return Claim("some", both(*conditions[:1]), both(*conditions[1:]))

    def _nouns_first(self, region: Expression) -> list[Expression]:
        return sorted(parts(region, "and"), key=lambda c: (c.op != "set", not self._is_noun(c)))


def readings(reading: Reading) -> list[str]:
    """A line for each sentence."""
    wording = Wording(reading, marked=True)
    lines = [f'"{claim.words}" is read as: {wording.clause(claim)}' for claim in reading.claims]
    return lines + [*filter(None, [universe_of(reading)])]


def universe_of(reading: Reading) -> str:
    universe = reading.universe
    return f"The universe of discourse is {universe}" if universe != "things" else ""


def conventions(reading: Reading) -> list[str]:
    """The universe and the dictionary, without which the sentences do not give the diagrams."""
    return [*filter(None, [universe_of(reading), listed(reading.defined, _MOST_DEFINED)])]


def pieces(
    region: Region, sets: Sequence[str], spare: Region = frozenset()
) -> Iterator[Expression]:
    """Intersections of sets and complements that cover the region, and no more than `spare`."""
    left, allowed = set(region), region | spare
    for size in range(len(sets) + 1):
        for chosen in combinations(sets, size):
            others = list(every_zone([name for name in sets if name not in chosen]))
            for sides in product((True, False), repeat=size):
                if not left:
                    return
                inside = {name for name, side in zip(chosen, sides, strict=True) if side}
                zones = [other | inside for other in others]
                if not left.isdisjoint(zones) and allowed.issuperset(zones):
                    left.difference_update(zones)
                    yield both(*(literal(name, name in inside) for name in chosen))
