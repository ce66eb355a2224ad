"""The guesses and the conventions that decide a verdict."""

from dataclasses import replace

from eulermotion.logic.arguments.meaning import diagram_of, with_import
from eulermotion.logic.formulas import joined, mapped, sets_of
from eulermotion.logic.models import entails, is_possible
from eulermotion.model.arguments.claims import Reading, Rival
from eulermotion.model.states import Content, Diagram, diagrams_of


def follows(premise: Content, conclusion: Content, imported: bool) -> bool:
    return entails(with_import(premise, conclusion) if imported else premise, conclusion)


def note_on(premise: Content, conclusion: Content, imported: bool) -> str:
    """What a verdict turns on, if that is not the plain sense of the sentences."""
    if entails(premise, conclusion):
        return "" if is_possible(premise) else "The premises contradict each other"
    assumed = with_import(premise, conclusion)
    if not entails(assumed, conclusion):
        return ""
    if not is_possible(assumed):
        return "With existential import the premises contradict each other" if imported else ""
    if imported:
        return "This rests on existential import: that no term is empty"
    return "It would follow if no term were empty, which --existential-import assumes"


def deciding(
    premise: Content, conclusion: Content, reading: Reading, imported: bool
) -> list[Rival]:
    """The other readings under which the verdict would change, one for each guess."""
    if not all(diagram.claim for diagram in diagrams_of(joined("and", [premise, conclusion]))):
        return []
    verdict = follows(premise, conclusion, imported)

    def decides(rival: Rival) -> bool:
        others = dict(zip(reading.claims, rival.claims, strict=False))

        def reread(diagram: Diagram) -> Content:
            return diagram_of(others[diagram.claim]) if diagram.claim in others else diagram

        given = joined("and", [mapped(premise, reread), *map(diagram_of, rival.assumed)])
        wanted = mapped(conclusion, reread)
        # A conclusion that was found is no sentence of the file, and may have no other reading.
        if wanted == conclusion and {*sets_of(premise)} & {*sets_of(wanted)} - {*sets_of(given)}:
            return False
        # A proof is not refused just because another reading would have it need a term's member.
        if follows(given, wanted, imported or bool(verdict and rival.remedy)) == verdict:
            return False
        # A reading in which anything follows is not the one that was meant.
        return verdict or is_possible(with_import(given, wanted) if imported else given)

    found: dict[str, Rival] = {}
    for rival in reading.rivals:
        if rival.guess not in found and (not verdict or not rival.assumed) and decides(rival):
            found[rival.guess] = rival
    return [*found.values(), *([reading.muddle] if reading.muddle and not verdict else [])]


def as_constants(content: Content) -> Content:
    """With each named spider as one individual in all diagrams."""

    def named(diagram: Diagram) -> Diagram:
        spiders = tuple(replace(s, constant=s.named) for s in diagram.spiders)
        return replace(diagram, spiders=spiders)

    return mapped(content, named)
