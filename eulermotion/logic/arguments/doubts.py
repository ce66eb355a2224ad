"""The guesses and the conventions that decide a verdict."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from difflib import SequenceMatcher
from itertools import permutations

from eulermotion.logic.arguments.meaning import diagram_of, with_import
from eulermotion.logic.formulas import joined, mapped
from eulermotion.logic.models import entails, is_possible
from eulermotion.model.arguments.claims import Claim, Reading, Rival
from eulermotion.model.expressions import literal
from eulermotion.model.states import Content, Diagram, diagrams_of

_MOST_PAIRS = 24  # of terms that are tried as one, the likest first


def follows(premise: Content, conclusion: Content, imported: bool) -> bool:
    return entails(with_import(premise, conclusion) if imported else premise, conclusion)


def note_on(premise: Content, conclusion: Content, imported: bool) -> str:
    """What a verdict turns on, if that is not the plain sense of the sentences."""
    if entails(premise, conclusion):
        return "" if is_possible(premise) else "The premises contradict each other"
    assumed = with_import(premise, conclusion)
    if not is_possible(assumed):
        return "With existential import the premises contradict each other" if imported else ""
    if not entails(assumed, conclusion):
        return ""
    if imported:
        return "This rests on existential import: that no term is empty"
    return "It would follow if no term were empty, which --existential-import assumes"


def guesses(premise: Content, conclusion: Content, reading: Reading, imported: bool) -> list[str]:
    """Those with which the verdict would change."""
    diagrams = diagrams_of(joined("and", [premise, conclusion]))
    if not all(diagram.claim for diagram in diagrams):
        return []
    verdict = follows(premise, conclusion, imported)

    def decides(rival: Rival) -> bool:
        others = dict(zip(reading.claims, rival.claims, strict=False))

        def reread(diagram: Diagram) -> Content:
            return diagram_of(others[diagram.claim]) if diagram.claim in others else diagram

        given = joined("and", [mapped(premise, reread), *map(diagram_of, rival.assumed)])
        wanted = mapped(conclusion, reread)
        return follows(given, wanted, imported) != verdict and (verdict or is_possible(given))

    found = [*dict.fromkeys(rival.guess for rival in reading.rivals if decides(rival))]
    if not verdict and not found:
        claims = [diagram.claim for diagram in diagrams if diagram.claim]
        rival = next(filter(decides, _as_one(claims, reading)), None)
        found += [rival.guess] if rival else []
    return found


def _as_one(claims: list[Claim], reading: Reading) -> Iterator[Rival]:
    """A name that occurs once may be another's, misspelt or in other words."""
    uses = Counter((name, False) for claim in claims for name in claim.sets)
    uses += Counter((claim.individual, True) for claim in claims if claim.individual)
    pairs = [(a, b) for a, b in permutations(uses, 2) if uses[a] == 1 and a[1] == b[1]]
    pairs.sort(key=lambda p: (uses[p[1]] > 1, -SequenceMatcher(None, p[0][0], p[1][0]).ratio()))
    for (name, individual), (other, _) in pairs[:_MOST_PAIRS]:
        guess = f'"{name}" occurs only once, and is not taken to mean'
        if individual:
            renamed = (
                replace(c, individual=other) if c.individual == name else c for c in reading.claims
            )
            yield Rival(f'{guess} "{other}"', tuple(renamed))
        elif not any({name, other} <= {*claim.sets} for claim in claims):
            for same in (True, False):
                alike = Claim("equal", literal(name), literal(other, same))
                yield Rival(f'{guess}{"" if same else " the opposite of"} "{other}"', (), (alike,))


def as_constants(content: Content) -> Content:
    """With each named spider as one individual in all diagrams."""

    def named(diagram: Diagram) -> Diagram:
        spiders = tuple(replace(s, constant=s.named) for s in diagram.spiders)
        return replace(diagram, spiders=spiders)

    return mapped(content, named)
