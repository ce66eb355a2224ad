"""A short proof of a conclusion from premises, by the rules.

The premises that are needed are combined one by one, each middle term is erased once it is used,
and the result is weakened to the conclusion. That finds a proof for any valid argument in
categorical sentences.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from eulermotion.logic.arguments.conclusions import learnt
from eulermotion.logic.arguments.meaning import diagram_of
from eulermotion.logic.arguments.wording import Wording
from eulermotion.logic.conditions import Undecided, drawn_zones, empty_zones
from eulermotion.logic.formulas import joined, mapped, parts_of, sets_of, syntax_of
from eulermotion.logic.models import entails, is_possible
from eulermotion.logic.rules.applying import applied
from eulermotion.logic.rules.catalogue import RULES
from eulermotion.logic.rules.unitary import RuleError
from eulermotion.model.arguments.claims import Claim
from eulermotion.model.expressions import every_zone
from eulermotion.model.states import FALSE, Content, Diagram, Step
from eulermotion.model.zones import Region
from eulermotion.support.words import listed

_MOST_SETS_TOLD, _MOST_CLAIMS_TOLD = 5, 2  # in a caption


def proof_of(
    premises: Sequence[Content], conclusion: Content | None, wording: Wording
) -> list[Step]:
    """Where the rules do not reach the conclusion, it is the next step, for the check to judge."""
    start = Step(joined("and", premises), "Premises" if len(premises) != 1 else "Premise")
    if conclusion is None:
        return [start]
    proof = _Proof(start, conclusion, wording)
    with suppress(RuleError, Undecided):
        if premises and entails(start.content, conclusion):
            proof.narrow()
            proof.combine()
            proof.weaken()
    return proof.ended()


class _Proof:
    def __init__(self, start: Step, conclusion: Content, wording: Wording) -> None:
        self._steps, self._goal, self._wording = [start], conclusion, wording
        self._names: list[str] = []  # of each diagram, as a caption speaks of it

    @property
    def content(self) -> Content:
        return self._steps[-1].content

    @property
    def _diagrams(self) -> list[Diagram]:
        parts = parts_of(self.content, "and") or [self.content]
        diagrams = [part for part in parts if isinstance(part, Diagram)]
        if len(diagrams) < len(parts):
            raise RuleError("a premise is compound")
        return diagrams

    def _apply(self, name: str, panels: Sequence[int], caption: str, **arguments: Any) -> None:
        content = applied(RULES[name], self.content, panels, arguments)
        self._steps.append(Step(content, name.capitalize(), caption, name))

    def narrow(self) -> None:
        """Drop the premises that are not needed."""
        if FALSE in (self.content, *parts_of(self.content, "and")):
            return
        diagrams = self._diagrams
        kept = list(range(len(diagrams)))
        for index in reversed(range(len(diagrams))):
            rest = [k for k in kept if k != index]
            if rest and entails(joined("and", [diagrams[k] for k in rest]), self._goal):
                kept = rest
        names = [f"“{d.words}”" if d.words else f"premise {k}" for k, d in enumerate(diagrams, 1)]
        self._names = [names[k] for k in kept]
        if spare := [name for k, name in enumerate(names) if k not in kept]:
            caption = f"The conclusion does not need {listed(spare, _MOST_CLAIMS_TOLD)}"
            self._apply("conjunction elimination", kept, caption)

    def combine(self) -> None:
        wanted, target, named = sets_of(self._goal), None, True
        while FALSE not in (self.content, *parts_of(self.content, "and")):
            diagrams = self._diagrams
            if len(diagrams) < 2:
                return
            if target is None:  # a chain is best begun at one of its ends
                ends = (k for k, d in enumerate(diagrams) if {*wanted} & {*d.contours})
                target = next(ends, 0)
            sets = diagrams[target].contours
            others = [k for k in range(len(diagrams)) if k != target]
            other = max(others, key=lambda k: len({*sets} & {*diagrams[k].contours}))
            pair = [diagrams[target], diagrams[other]]
            needed = {*wanted}.union(*(diagrams[k].contours for k in others if k != other))
            kept = [name for name in sets_of(*pair) if name in needed]
            used = [self._names[k] for k in sorted((target, other)) if named or k == other]
            news = self._news(pair, kept)
            self._apply("combine", [target, other], self._combined(used, pair, news))
            del self._names[other]
            target, named = target - (other < target), False
            if len(diagrams) > 2 and FALSE not in parts_of(self.content, "and"):
                self._erase(target, kept, "We have no more use for")
                self._write_under(target, news)
        if self.content != FALSE:
            self._apply("inconsistency", [], "The premises contradict each other")

    def _news(self, pair: Sequence[Diagram], sets: Sequence[str]) -> list[Claim]:
        if len(sets) > _MOST_SETS_TOLD or not is_possible(joined("and", pair)):
            return []
        return learnt(pair, sets, self._wording)

    def _combined(self, used: Sequence[str], pair: Sequence[Diagram], news: Sequence[Claim]) -> str:
        source = f"{'From' if len(used) > 1 else 'With'} {listed(used)}"
        if not is_possible(joined("and", pair)):
            return f"{source}, we have a contradiction"
        if 0 < len(news) <= _MOST_CLAIMS_TOLD:
            return f"{source}, we learn that {self._wording.clause(*news)}"
        return f"{source}, we have one diagram of {listed(sets_of(*pair))}"

    def _write_under(self, panel: int, news: Sequence[Claim]) -> None:
        """What the panel now says, if one sentence says all of it."""
        diagram = self._diagrams[panel]
        if len(news) == 1 and entails(diagram_of(news[0]), diagram):
            said = replace(diagram, words=self._wording.sentence(*news))
            content = mapped(self.content, lambda old: said if old is diagram else old)
            self._steps[-1] = replace(self._steps[-1], content=content)

    def weaken(self) -> None:
        goal = self._goal
        if self.content == FALSE:
            if goal != FALSE:
                caption = "Anything follows from a contradiction"
                self._apply("inconsistency", [], caption, diagram=goal)
            return
        self._erase(0, sets_of(goal), "The conclusion does not mention")
        if not isinstance(goal, Diagram):
            return
        if new := [name for name in goal.contours if name not in self._diagrams[0].contours]:
            caption = f"Nothing is said yet about {listed(new)}"
            self._apply("introduce contour", [0], caption, contour=new)
        missing = goal.zones - self._diagrams[0].zones
        self._on_zones("introduce shaded zone", missing, "Shading can also say that")
        spare = (self._diagrams[0].shaded & drawn_zones(goal)) - goal.shaded
        self._on_zones("erase shading", spare, "The conclusion does not say that")
        self._fit_spiders(goal)
        hidden = self._diagrams[0].zones - goal.zones
        self._on_zones("remove shaded zone", hidden, "A missing zone can also say that")

    def _erase(self, panel: int, kept: Sequence[str], reason: str) -> None:
        if spare := [name for name in self._diagrams[panel].contours if name not in kept]:
            names = listed([f"“{name}”" for name in spare])
            self._apply("erase contour", [panel], f"{reason} {names}", contour=spare)

    def _on_zones(self, rule: str, region: Region, reason: str) -> None:
        if not region:
            return
        diagram, caption = self._diagrams[0], ""
        sets = diagram.contours
        if len(sets) <= _MOST_SETS_TOLD:
            empty = (Region(every_zone(sets)) - drawn_zones(diagram)) | empty_zones(diagram)
            if region <= empty:  # and not shaded round a spider
                caption = f"{reason} {self._wording.clause(*self._wording.of_empty(region, sets))}"
        self._apply(rule, [0], caption, region=region)

    def _fit_spiders(self, goal: Diagram) -> None:
        wanted = list(goal.spiders)
        for spider in self._diagrams[0].spiders:
            fits = (s for s in wanted if spider.habitat <= s.habitat)
            fits = (s for s in fits if not s.constant or s.name == spider.name)
            twin = min(fits, key=lambda s: len(s.habitat), default=None)
            name = spider.name if spider.named else "this spider"
            if twin is None:
                caption = f"The conclusion does not need {name}"
                self._apply("erase spider", [0], caption, spider=spider)
                continue
            wanted.remove(twin)
            if more := twin.habitat - spider.habitat:
                caption = f"The conclusion says less about where {name} is"
                self._apply("extend habitat", [0], caption, spider=spider, region=more)

    def ended(self) -> list[Step]:
        """The steps, with the conclusion's words under the last."""
        *steps, last = self._steps
        goal = self._goal
        if not steps or syntax_of(last.content) != syntax_of(goal):
            with suppress(Undecided):
                if steps and entails(last.content, goal):
                    return [*self._steps, Step(goal, "Conclusion")]
            return [self._steps[0], Step(goal, "Conclusion")]
        if isinstance(last.content, Diagram) and isinstance(goal, Diagram):
            last = replace(last, content=replace(last.content, words=goal.words))
        return [*steps, last]
