"""The rule that a typed step amounts to. Guesses come from what differs, and each is tried."""

from collections.abc import Hashable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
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
    same,
    syntax_of,
    unmatched,
    whole_of,
    with_origins,
)
from eulermotion.logic.rules.applying import applied
from eulermotion.logic.rules.catalogue import BY_NAME, RULES, label_for, spelt_plainly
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


class _Guess:
    def __init__(self, name: str, *panels: int, at: Sequence[int] | None = None, **arguments: Any):
        self.rule, self.panels, self.at, self.arguments = BY_NAME[name], panels, at, arguments


class _FarFetched(_Guess):
    """It is tried last."""


def recognised(before: Content, step: Step) -> Step:
    """With its rule, and with origins on its own diagrams. As it was, if no one rule gives it."""
    named = RULES[label].name if (label := spelt_plainly(step.label)) in RULES else ""
    if same(before, step.content):
        return step
    complete = (own for own in _guesses(before, step.content) if all(own.arguments.values()))
    guesses = [*islice(complete, _MOST_GUESSES)]
    guesses.sort(key=lambda own: (own.rule.name != named, isinstance(own, _FarFetched)))
    for guess in guesses:
        with suppress(RuleError):
            rule = guess.rule
            result = applied(rule, before, guess.panels, guess.arguments, step.backward, guess.at)
            if rule.name in _TAUTOLOGIES and not same(result, step.content):  # a prover drops the ⊤
                result = joined("and", [part for part in parts_of(result, "and") if part != TRUE])
            if same(result, step.content):
                pairs = zip(diagrams_of(step.content), diagrams_of(result), strict=True)
                diagrams = (with_origins(own, made.origins) for own, made in pairs)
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
        if isinstance(place.part, Diagram) and diagrams_of(result):
            yield from _on_diagram(before, place.panels.start, diagrams_of(result))
        yield from _on_operands(before, place, result)
    for place, result in changes:
        yield from _on_part(place, result)


def _syntaxes(parts: Sequence[Content]) -> list[Hashable]:
    return [*map(syntax_of, parts)]


def _on_diagram(before: Content, panel: int, results: Sequence[Diagram]) -> Iterator[_Guess]:
    old, new = diagrams_of(before)[panel], results[0]
    lost, come = unmatched(old, new), unmatched(new, old)
    if come and come[0].constant:
        yield _Guess("introduce individual", panel, individual=come[0].name)
    if len(results) > 1:
        yield _Guess("excluded middle", panel, region=new.shaded - old.shaded)
        for spider, half in zip(lost, come, strict=False):
            yield _Guess("split spider", panel, spider=spider, region=half.habitat)
            yield _Guess("split spider", panel, spider=spider)
        return
    yield _Guess("erase contour", panel, contour=lacking(new, old))
    yield _Guess("introduce contour", panel, contour=(added := lacking(old, new)))
    if alike := {*old.contours} == {*new.contours}:
        yield _Guess("introduce shaded zone", panel, region=new.zones - old.zones)
        yield _Guess("remove shaded zone", panel, region=old.zones - new.zones)
        yield _Guess("erase shading", panel, region=old.shaded - new.shaded)
        for spider in lost:
            yield _Guess("erase name" if come else "erase spider", panel, spider=spider)
            for twin in come:
                region = twin.habitat - spider.habitat
                yield _Guess("extend habitat", panel, spider=spider, region=region)
    for source in _partners(before, panel):
        other = diagrams_of(before)[source]
        if {*added} <= {*other.contours}:
            yield _Guess("copy contour topologically", panel, source, contour=added)
            yield _Guess("copy contour", panel, source, contour=added)
        if alike and old.zones == new.zones:
            yield _Guess("copy shading", panel, source, region=new.shaded - old.shaded)
            for spider in other.spiders if len(come) > len(lost) else ():
                yield _Guess("copy spider", panel, source, spider=spider)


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
    guess = partial(_Guess, at=place.path)
    kept: list[int] = []  # as the result has them
    for index, syntax in enumerate(news):
        twins = [k for k, own in enumerate(olds) if own == syntax and k not in kept]
        kept += [k for k in twins if k > max([index - 1, *kept])][:1] or twins[:1]
    gone = [k for k in range(len(olds)) if k not in kept]
    if not gone:
        yield guess("commutation", *kept)
    elif len(kept) == len(news):
        equal = [k for k in kept if olds[k] == olds[gone[0]]]
        yield from (guess("idempotency", k, *gone) for k in equal)
        yield guess("conjunction elimination", *kept)
        others = [k for k in kept if k not in equal][:_MOST_PARTNERS]
        yield from (_FarFetched("idempotency", k, *gone, at=place.path) for k in others)
    panels = [inner[k].panels.start for k in gone if isinstance(inner[k].part, Diagram)]
    if op == "and" and len(news) == len(olds) - 1 and panels:
        for other in panels[1:2] or _partners(before, panels[0]):
            pair = sorted((panels[0], other))
            yield from [_Guess("contradiction", *pair)] * (syntax_of(FALSE) in news)
            yield from (_Guess("combine", *way) for way in (pair, pair[::-1]))
    if 0 < len(gone) <= 2:
        names = ("modus ponens", "modus tollens", "equivalence introduction")
        yield from (guess(name, *gone) for name in names)
    yield from (guess("distribution", k) for k in gone if not isinstance(inner[k].part, Diagram))


def _on_part(place: Position, result: Content) -> Iterator[_Guess]:
    guess = partial(_Guess, at=place.path)
    yield from map(guess, _BY_FORM)
    if result == TRUE:
        yield from map(guess, (*_TAUTOLOGIES, "idempotency"))
    yield from (guess("negation introduction", diagram=own) for own in parts_of(result, "not"))
    if place.part == FALSE:
        yield guess("inconsistency", diagram=result)
    count, cases = len(parts_of(place.part, "or")) or 1, parts_of(result, "or")
    if count < len(cases):
        yield guess("disjunction introduction", diagram=joined("or", cases[count:]))
        yield guess("disjunction introduction", diagram=joined("or", cases[:-count]), first=True)
