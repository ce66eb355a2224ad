"""What a rule step does, in words. It is read off the step's diagrams and their origins."""

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import product

from eulermotion.logic.arguments.wording import Wording
from eulermotion.logic.conditions import individuals
from eulermotion.logic.explaining.speaking import BRIEF, DETAILS, Speaker
from eulermotion.logic.formulas import differing, lacking, parts_of, same, unmatched, whole_of
from eulermotion.model.arguments.captions import AutomaticCaption
from eulermotion.model.states import FALSE, Content, Diagram, Step, diagrams_of
from eulermotion.support.words import opening

LINE = 100  # characters; a longer caption is said with less detail
NEEDLESS = "we do not need to know that"
_ANYTHING = "anything follows from a contradiction"

# For rules that say the same whatever they work on: forwards, and backwards if that differs.
_SAYINGS = {
    "reiteration": ("this has been said already",),
    "duplication": ("what is known may be used twice",),
    "commutation": ("the order of the parts makes no difference",),
    "split conjunction": (
        "what implies all of these implies each of them",
        "it is enough to prove each part of the conclusion by itself",
    ),
    "split disjunction": (
        "the conclusion follows in each case of the premise",
        "it is enough to prove the conclusion in each case of the premise",
    ),
    "equivalence elimination": ("of two equivalent statements, each implies the other",),
    "equivalence introduction": ("each implies the other, so they are equivalent",),
    "implication elimination": ("either the condition fails, or its consequence holds",),
    "implication introduction": ("one fails or the other holds, so the first implies the second",),
    "modus tollens": ("the consequence is false, and so the condition is false too",),
    "de morgan": ("the whole is denied by denying its parts, as De Morgan's laws say",),
    "negation elimination": ("these are all the ways in which the diagram could be false",),
    "negation introduction": ("that is just what it takes for this to be false",),
    "double negation elimination": ("what is not false is true",),
    "double negation introduction": ("what is true is not false",),
    "general tautology": (
        "this is true whatever the sets are",
        "the goal is true whatever the sets are",
    ),
    "implication tautology": (
        "both sides say the same, so the implication is true",
        "what is wanted says the same as what is given, so the goal is proved",
    ),
    "trivial implication tautology": (
        "the conclusion is among the premises, so the implication is true",
        "what is wanted is among what is given, so the goal is proved",
    ),
    "discharge null goal": ("what is always true need not be said", "a goal that is proved can go"),
}


class RuleChange:
    """What a step that a rule made does to the formula before it."""

    def __init__(self, before: Content, step: Step) -> None:
        self.before, self.step = before, step
        self.olds, self.news = diagrams_of(before), diagrams_of(step.content)
        heirs = [new for new in self.news if new.origins]
        # Those that are not as they were, or that drew on another.
        self.changed = [new for new in heirs if new.origins[1:] or not same(new, self.was(new))]
        self.copies = Counter(new.origins[0] for new in heirs)  # of each old panel
        kept = {origin for new in heirs for origin in new.origins}
        self.gone = {panel: old for panel, old in enumerate(self.olds) if panel not in kept}

    def was(self, new: Diagram, origin: int = 0) -> Diagram:
        return self.olds[new.origins[origin]]

    def parts(self) -> list[Content]:
        """The smallest part that holds all the change, before and after."""
        return [own.part for own in differing(whole_of(self.before), whole_of(self.step.content))]

    def case(self) -> str:
        """The case that the change is in, if the whole is a disjunction and it is in just one."""
        if not parts_of(self.before, "or") or "idempotency" in self.step.rule:
            return ""
        touched = {k for k in range(len(self.olds)) if self.copies[k] != 1}
        touched |= {new.origins[0] for new in self.changed}
        cases = [p.path[0] + 1 for p in whole_of(self.before).inner() if touched & {*p.panels}]
        return f"in case {cases[0]}, " if len(cases) == 1 else ""


def caption_of(change: RuleChange, wording: Wording, names: Mapping[str, str]) -> AutomaticCaption:
    """`names` are the sets' display names."""
    for detail in DETAILS:
        speaker = Speaker(wording, names, detail)
        text = _of_operators(change, speaker) or _of_diagram(change, speaker)
        text = text and change.case() + text
        if len(text) <= LINE:
            break
    spiders = (s.name for d in change.olds + change.news for s in d.spiders if s.named)
    named = any(text.startswith(f"{name} ") for name in spiders)
    return AutomaticCaption(text if named else opening(text))


def _with(text: str, gist: str) -> str:
    return f"{text}: {gist}" if gist else text


def _of_operators(change: RuleChange, say: Speaker) -> str:
    rule, backward = change.step.rule, change.step.backward
    if rule in _SAYINGS:
        return _SAYINGS[rule][-backward]
    gone = [*change.gone.values()]
    match rule:
        case "inconsistency" | "combine" if gone and not change.changed:
            old, new = change.parts()
            pair = [say.gist(diagram) for diagram in gone if diagram.words]
            both = " and ".join(pair) if len(pair) == 2 and all(pair) else "the two"
            if FALSE in parts_of(old, "and") + parts_of(old, "implies"):
                return "one conjunct is false, and so the whole is" if new == FALSE else _ANYTHING
            return f"{both} cannot both be true"
        case "inconsistency":
            old, _ = change.parts()
            return "a case that is impossible drops out" if parts_of(old, "or") else _ANYTHING
        case "distribution":
            shared = [change.olds[k] for k, copies in change.copies.items() if copies > 1]
            if parts_of(change.parts()[1], "and"):
                return "the other case goes with each of the conjuncts"
            if len(shared) != 1:
                return "all else that we know holds in each case"
            return _with("the other diagram holds in each case", say.gist(shared[0]))
        case "idempotency" | "syntactic idempotency":
            if not change.changed:
                return "both sides say the same, so the whole is true"
            what = "cases" if parts_of(change.parts()[0], "or") else "parts"
            count = len(change.changed[0].origins)
            gist = say.gist(change.changed[0]) if len(change.changed) == 1 else ""
            return _with(f"{'two' if count < 3 else count} {what} say the same", gist)
        case "conjunction elimination":
            gist = say.gist(gone[0]) if len(gone) == 1 else ""
            if gist.startswith("“"):
                return f"we do not need {gist}"
            return f"{NEEDLESS} {gist}" if gist else "we keep only the part that we need"
        case "disjunction introduction":
            added = [diagram for diagram in change.news if not diagram.origins]
            text = "it is enough to prove it with" if backward else "it stays true if we add"
            return _with(f"{text} another case", say.gist(added[0]) if len(added) == 1 else "")
        case "modus ponens":
            _, new = change.parts()
            return _with("the condition holds, and so does its consequence", say.gist(new))
    return ""


def _of_diagram(change: RuleChange, say: Speaker) -> str:
    if change.step.rule == "introduce individual":
        for new in change.news:
            known = individuals(change.was(new)) if new.origins else {}
            if name := next((name for name in individuals(new) if name not in known), ""):
                return f"{name} is somewhere"
    if not change.changed:  # it was ⊤
        return "a bare diagram says nothing"
    new = change.changed[0]
    old, source = change.was(new), change.was(new, -1)
    by = (source.words and say.gist(source)) or "the other diagram"
    lost, come = unmatched(old, new), unmatched(new, old)
    match change.step.rule:
        case "introduce contour":
            return f"nothing is said yet about {say.sets(lacking(old, new))}"
        case "erase contour":
            return f"we have no more use for {say.sets(lacking(new, old))}"
        case "introduce shaded zone":
            return f"shading can also say that {say.closed(new.zones - old.zones, new)}"
        case "remove shaded zone":
            return f"a missing zone can also say that {say.closed(old.zones - new.zones, old)}"
        case "erase shading":
            return f"{NEEDLESS} {say.closed(old.shaded - new.shaded, old)}"
        case "copy contour" | "copy contour topologically":
            return f"we can see from {by} where to draw {say.sets(lacking(old, new))}"
        case "copy shading":
            return f"we know from {by} that {say.closed(new.shaded - old.shaded, new)}"
        case "combine":
            gist = say.gist(new) or (say.detail != BRIEF and _narrowed(new, (old, source), say))
            if gist:
                return f"together they say that {gist}"
            return f"one diagram of {say.sets(new.contours)} says what both do"
        case "excluded middle":
            region = new.shaded - old.shaded
            more = " else" * any(spider.habitat & region for spider in old.spiders)
            where = say.where(old, region)
            verb = "is" if where.startswith("is ") else "does"
            return f"either nothing{more} {where}, or something{more} {verb}"
        case "erase spider" if lost:
            return f"{NEEDLESS} {say.home(lost[0], old)}"
        case "erase name" if lost:
            return f"what is true of {lost[0].name} is true of something"
        case "extend habitat" if lost and come and say.detail != BRIEF:
            return f"as {say.home(lost[0], old)}, it {say.where(new, come[0].habitat)}"
        case "extend habitat" if lost:
            return f"we say less about where {say.who(lost[0])} is"
        case "split spider" if lost:
            cases = [s.habitat for d in change.changed for s in unmatched(d, old)]
            if say.detail == BRIEF:
                return f"there are {len(cases)} cases for where {say.who(lost[0])} is"
            return f"{say.who(lost[0])} {say.where(old, *cases)}"
        case "copy spider" if come:
            more = " else" * bool(old.spiders)
            return f"we know from {by} that {say.home(come[0], new, f'something{more}')}"
    return ""


def _narrowed(new: Diagram, olds: Sequence[Diagram], say: Speaker) -> str:
    """Where a spider is, if it has fewer places to be than one of the diagrams gave it."""
    for old in olds:
        for was, now in product(old.spiders, new.spiders):
            places = len(was.habitat) << len(lacking(old, new))
            if was.name == now.name and (was.named or old is olds[0]) and len(now.habitat) < places:
                return say.home(now, new, "something")
    return ""
