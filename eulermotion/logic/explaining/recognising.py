"""The rule that a typed step amounts to. Guesses come from what differs, and each is tried."""

from collections.abc import Hashable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import islice
from os.path import commonprefix
from typing import Any

from eulermotion.logic.formulas import (
    Position,
    differing,
    joined,
    lacking,
    parts_of,
    positions,
    syntax_of,
    unmatched,
    whole_of,
)
from eulermotion.logic.rules.applying import applied
from eulermotion.logic.rules.catalogue import CONTRADICTION, RULES, label_for, spelt_plainly
from eulermotion.logic.rules.rule import Rule
from eulermotion.logic.rules.unitary import RuleError
from eulermotion.model.states import (
    FALSE,
    TRUE,
    Content,
    Diagram,
    Step,
    diagrams_of,
    with_diagrams,
)

_MOST_GUESSES = 100  # for one step
_MOST_PARTNERS = 6  # conjuncts that a diagram may have drawn on, the nearest first

_TAUTOLOGIES = ("trivial implication tautology", "implication tautology", "general tautology")
# Those that need no more than a part to work on. One of the wrong form is soon refused.
_BY_FORM = (
    *("inconsistency", "discharge null goal", "split conjunction", "split disjunction"),
    *("double negation elimination", "negation elimination", "de morgan"),
    *("equivalence elimination", "implication elimination", "implication introduction"),
    *("double negation introduction", "duplication"),
)


@dataclass(frozen=True)
class _Guess:
    rule: Rule
    panels: Sequence[int] = ()
    arguments: dict[str, Any] = field(default_factory=dict)
    at: Sequence[int] | None = None
    far_fetched: bool = False


def recognised(before: Content, step: Step) -> Step:
    """With its rule, and with origins on its own diagrams. As it was, if no one rule gives it."""
    wanted, named = syntax_of(step.content), RULES.get(spelt_plainly(step.label))
    if syntax_of(before) == wanted:
        return step
    guesses = [*islice(_guesses(before, step.content), _MOST_GUESSES)]
    guesses.sort(key=lambda own: (not named or own.rule.name != named.name, own.far_fetched))
    for guess in guesses:
        with suppress(RuleError):
            rule = guess.rule
            result = applied(rule, before, guess.panels, guess.arguments, step.backward, guess.at)
            if rule.name in _TAUTOLOGIES and syntax_of(result) != wanted:  # a prover drops the ⊤
                result = joined("and", [part for part in parts_of(result, "and") if part != TRUE])
            if syntax_of(result) == wanted:
                pairs = zip(diagrams_of(step.content), diagrams_of(result), strict=True)
                diagrams = (replace(own, origins=made.origins) for own, made in pairs)
                content, label = with_diagrams(step.content, diagrams), label_for(rule.name)
                step = replace(step, content=content, label=step.label or label)
                return replace(step, rule=rule.name, recognised=True)
    return step


def _guesses(before: Content, after: Content) -> Iterator[_Guess]:
    """The plainest first, as there may be no label to choose between them."""
    old, new = differing(whole_of(before), whole_of(after))
    changes = [(old, new.part)]
    # An operand may have become several that are spliced in, or it may have gone.
    for op in ("and", "or"):
        places, parts = [*old.inner()], parts_of(new.part, op) or [new.part]
        extra = len(parts) - len(places)
        for k, place in enumerate(places if parts_of(old.part, op) and extra >= -1 else ()):
            others = [other.part for other in places if other is not place]
            if _syntaxes(others) == _syntaxes([*parts[:k], *parts[k + extra + 1 :]]):
                changes = [*changes[:2], (place, joined(op, parts[k : k + extra + 1]))]
    for place, result in changes:
        if isinstance(place.part, Diagram):
            yield from _on_diagram(before, place.panels.start, diagrams_of(result))
        yield from _on_operands(before, place, result)
    for place, result in changes:
        yield from _on_part(place, result)


def _syntaxes(parts: Sequence[Content]) -> list[Hashable]:
    return [*map(syntax_of, parts)]


def _on_diagram(before: Content, panel: int, results: Sequence[Diagram]) -> Iterator[_Guess]:
    if not results:
        return
    old, new = diagrams_of(before)[panel], results[0]

    def guess(name: str, *source: int, **arguments: Any) -> Iterator[_Guess]:
        if all(arguments.values()):
            yield _Guess(RULES[name], (panel, *source), arguments)

    lost, come = unmatched(old, new), unmatched(new, old)
    for spider in come[:1] * bool(come and come[0].constant):
        yield from guess("introduce individual", individual=spider.name)
    if len(results) > 1:
        yield from guess("excluded middle", region=new.shaded - old.shaded)
        for spider, half in zip(lost, come, strict=False):
            yield from guess("split spider", spider=spider, region=half.habitat)
            yield from guess("split spider", spider=spider)
        return
    yield from guess("erase contour", contour=lacking(new, old))
    yield from guess("introduce contour", contour=(added := lacking(old, new)))
    if alike := {*old.contours} == {*new.contours}:
        yield from guess("introduce shaded zone", region=new.zones - old.zones)
        yield from guess("remove shaded zone", region=old.zones - new.zones)
        yield from guess("erase shading", region=old.shaded - new.shaded)
        for spider in lost:
            yield from guess("erase name" if come else "erase spider", spider=spider)
            for twin in come:
                yield from guess(
                    "extend habitat", spider=spider, region=twin.habitat - spider.habitat
                )
    for source in _partners(before, panel):
        other = diagrams_of(before)[source]
        if {*added} <= {*other.contours}:
            yield from guess("copy contour topologically", source, contour=added)
            yield from guess("copy contour", source, contour=added)
        if alike and old.zones == new.zones:
            yield from guess("copy shading", source, region=new.shaded - old.shaded)
            for spider in other.spiders if len(come) > len(lost) else ():
                yield from guess("copy spider", source, spider=spider)


def _partners(content: Content, panel: int) -> list[int]:
    """The other diagrams of its conjunction. Brackets are a hint, as a prover works within them."""
    paths = [*_paths(content)]
    places = [place for place in positions(content) if isinstance(place.part, Diagram)]
    own = next(place.path for place in places if panel in place.panels)
    found = [p.panels.start for p in places if p.path[:-1] == own[:-1] and p.path != own]
    found.sort(key=lambda k: (-len(commonprefix([paths[k], paths[panel]])), abs(k - panel)))
    return found[:_MOST_PARTNERS]


def _paths(content: Content) -> Iterator[tuple[int, ...]]:
    """To each diagram, with nested conjunctions as they were written."""
    if isinstance(content, Diagram):
        yield ()
    else:
        yield from ((k, *path) for k, arg in enumerate(content.args) for path in _paths(arg))


def _on_operands(before: Content, place: Position, result: Content) -> Iterator[_Guess]:
    op, inner = getattr(place.part, "op", ""), [*place.inner()]
    if op not in ("and", "or"):
        return
    olds, news = _syntaxes([p.part for p in inner]), _syntaxes(parts_of(result, op) or [result])

    def guess(name: str, *chosen: int) -> _Guess:
        return _Guess(RULES[name], chosen, at=place.path)

    kept: list[int] = []  # as the result has them
    for index, syntax in enumerate(news):
        same = [k for k, own in enumerate(olds) if own == syntax and k not in kept]
        kept += [k for k in same if k > max([index - 1, *kept])][:1] or same[:1]
    gone = [k for k in range(len(olds)) if k not in kept]
    if not gone:
        yield guess("commutation", *kept)
    elif len(kept) == len(news):
        equal = [k for k in kept if olds[k] == olds[gone[0]]]
        yield from (guess("idempotency", k, *gone) for k in equal)
        yield guess("conjunction elimination", *kept)
        others = [k for k in kept if k not in equal][:_MOST_PARTNERS]
        yield from (replace(guess("idempotency", k, *gone), far_fetched=True) for k in others)
    panels = [inner[k].panels.start for k in gone if isinstance(inner[k].part, Diagram)]
    if op == "and" and len(news) == len(olds) - 1 and panels:
        for other in panels[1:2] or _partners(before, panels[0]):
            pair = sorted((panels[0], other))
            yield from [_Guess(CONTRADICTION, pair)] * (syntax_of(FALSE) in news)
            yield from (_Guess(RULES["combine"], way) for way in (pair, pair[::-1]))
    if 0 < len(gone) <= 2:
        names = ("modus ponens", "modus tollens", "equivalence introduction")
        yield from (guess(name, *gone) for name in names)
    yield from (guess("distribution", k) for k in gone if not isinstance(inner[k].part, Diagram))


def _on_part(place: Position, result: Content) -> Iterator[_Guess]:
    def guess(name: str, diagram: Content, **more: bool) -> _Guess:
        return _Guess(RULES[name], (), {"diagram": diagram, **more}, place.path)

    yield from (_Guess(RULES[name], at=place.path) for name in _BY_FORM)
    if result == TRUE:
        yield from (_Guess(RULES[name], at=place.path) for name in (*_TAUTOLOGIES, "idempotency"))
    yield from (guess("negation introduction", denied) for denied in parts_of(result, "not"))
    if place.part == FALSE:
        yield guess("inconsistency", result)
    count, cases = len(parts_of(place.part, "or")) or 1, parts_of(result, "or")
    if count < len(cases):
        yield guess("disjunction introduction", joined("or", cases[count:]))
        yield guess("disjunction introduction", joined("or", cases[:-count]), first=True)
