"""The proof that the search finds for an argument, with what each step learns from the premises."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from eulermotion.logic.arguments.conclusions import learnt
from eulermotion.logic.arguments.meaning import diagram_of
from eulermotion.logic.arguments.wording import Wording
from eulermotion.logic.conditions import Undecided
from eulermotion.logic.explaining.captions import NEEDLESS, RuleChange, caption_of
from eulermotion.logic.explaining.speaking import MOST_SETS_TOLD
from eulermotion.logic.formulas import (
    conjuncts_of,
    joined,
    lacking,
    numbered,
    parts_of,
    same,
    sets_of,
)
from eulermotion.logic.models import equivalent, surely_entails
from eulermotion.logic.rules.catalogue import label_for
from eulermotion.logic.search.plans import found
from eulermotion.model.arguments.captions import AutomaticCaption
from eulermotion.model.arguments.claims import Claim
from eulermotion.model.states import Content, Diagram, Step, diagrams_of, with_diagrams
from eulermotion.support.words import listed, opening

NOT_FOUND = "Valid, but no proof by rules was found"
_MOST_CLAIMS_TOLD = 2  # in a caption


def proof_of(
    premises: Sequence[Content], conclusion: Content | None, wording: Wording
) -> list[Step]:
    """Where the rules do not reach the conclusion, it is the next step, for the check to judge."""
    start = Step(joined("and", premises), "Premises" if len(premises) != 1 else "Premise")
    if conclusion is None:
        return [start]
    valid = surely_entails(start.content, conclusion)
    steps = found(start.content, conclusion) if valid else None
    if steps is None:
        return [start, Step(conclusion, "Conclusion", NOT_FOUND * valid)]
    teller = _Teller(start.content, conclusion, wording)
    *told, last = map(teller.told, steps or [Step(numbered(start.content), rule="reiteration")])
    pairs = zip(diagrams_of(last.content), diagrams_of(conclusion), strict=True)
    content = with_diagrams(last.content, (replace(own, words=goal.words) for own, goal in pairs))
    return [start, *told, replace(last, content=content)]


class _Teller:
    """Follows the steps in turn. Until there are cases, it speaks of premises by their words."""

    def __init__(self, start: Content, goal: Content, wording: Wording) -> None:
        self._content, self._goal, self._wording = start, goal, wording
        self._news: list[Claim] = []  # from the step before
        # Of each panel that is still a premise.
        self._names = [f"“{d.words}”" * bool(d.words) for d in diagrams_of(start)]

    def told(self, step: Step) -> Step:
        change, news, self._news = RuleChange(self._content, step), self._news, []
        caption = caption_of(change, self._wording, {})
        if all(isinstance(part, Diagram) for part in conjuncts_of(self._content)):
            with suppress(Undecided):
                caption = AutomaticCaption(self._better(change, caption) or caption)
        diagrams, names = [], []
        for new in change.news:
            words, name = new.words, ""
            if len(new.origins) == 1 and same(new, old := change.was(new)):
                words, name = old.words, self._names[new.origins[0]]
            elif len(new.origins) == 1 and step.rule == "erase contour":
                words = self._all_said(news, new)
            diagrams.append(new if words == new.words else replace(new, words=words))
            names.append(name)
        self._content, self._names = with_diagrams(step.content, diagrams), names
        return Step(self._content, label_for(step.rule), caption, step.rule)

    def _all_said(self, news: Sequence[Claim], diagram: Diagram) -> str:
        """What was learnt, if one sentence says all that the diagram does."""
        complete = len(news) == 1 and equivalent(diagram_of(news[0]), diagram)
        return self._wording.sentence(*news) if complete else ""

    def _better(self, change: RuleChange, usual: str) -> str:
        rule, olds, news, gone = change.step.rule, change.olds, change.news, [*change.gone]
        spare = [self._names[k] for k in gone]
        if rule == "conjunction elimination" and all(spare) and not parts_of(self._goal, "and"):
            return f"The conclusion does not need {listed(spare, _MOST_CLAIMS_TOLD)}"
        if len(olds) == 1 and isinstance(self._goal, Diagram) and self._goal.words:
            if rule == "erase contour" and (erased := lacking(news[0], olds[0])):
                return f"The conclusion does not mention {listed([f'“{n}”' for n in erased])}"
            if rule == "erase shading":
                return usual.replace(opening(NEEDLESS), "The conclusion does not say that")
        pair = next((new.origins for new in news if new.origins[1:]), gone)
        used = [self._names[k] for k in sorted(pair) if self._names[k]]
        if rule != "combine" or not used:
            return ""
        source = f"{'From' if len(used) > 1 else 'With'} {listed(used)}"
        if gone:
            return f"{source}, we have a contradiction"
        both = [olds[k] for k in pair]
        needed = sets_of(self._goal, *(old for k, old in enumerate(olds) if k not in pair))
        if len(sets := [name for name in sets_of(*both) if name in needed]) <= MOST_SETS_TOLD:
            self._news = learnt(both, sets, self._wording)
        if 0 < len(self._news) <= _MOST_CLAIMS_TOLD:
            return f"{source}, we learn that {self._wording.clause(*self._news)}"
        return f"{source}, we have one diagram of {listed(sets_of(*both))}"
