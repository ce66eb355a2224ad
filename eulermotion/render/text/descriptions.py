"""Steps in words: captions, and descriptions for readers."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import count
from operator import ne

from eulermotion.labels.dollars import escaped, name_escaper
from eulermotion.model.drawing import FAULT, FILL, SUPPORT, Drawing, DrawnSpider
from eulermotion.model.expressions import Expression, notation
from eulermotion.model.frames import Frame, KeyFrames, Panel
from eulermotion.model.states import ArgumentText, Content, Diagram, operands
from eulermotion.model.zones import Zone, ordered
from eulermotion.render.text.inferences import caption_of, doubt_about, heading_of
from eulermotion.render.text.news import News
from eulermotion.render.text.phrases import Phrases, source_line
from eulermotion.sequence.changes import Change, PanelChange, change_to
from eulermotion.sequence.stories.hiding import sets_in
from eulermotion.support.words import counted, listed

# From the fullest caption to the shortest: the most names in a list, and the most clauses.
_WORDINGS = ((8, 3), (5, 3), (3, 3), (2, 3), (1, 3), (2, 2), (1, 2), (2, 1), (1, 1), (0, 1))
_DESCRIBED = 30  # the most names in one list of a description
_PAINTS = {FILL: "Filled", SUPPORT: "Outlined", FAULT: "Outlined as the fault"}


@dataclass(frozen=True)
class _Clause:
    subjects: Sequence[str]
    verb: str  # in the plural
    rest: str = ""
    noun: str = ""  # the singular of what the subjects are, where it needs saying

    def worded(self, most: int) -> str:
        one, verb = len(self.subjects) == 1, self.verb
        if one and verb:
            verb = {"are": "is", "vanish": "vanishes"}.get(verb, verb + "s")
        noun = self.noun and self.noun + ("" if one else "s")
        if not any(self.subjects) or not (most or one):
            words = ["a" if one else str(len(self.subjects)), noun]
        else:
            words = [noun, listed(self.subjects, max(most, 1))]
        return " ".join(filter(None, [*words, verb, self.rest]))


class Describer:
    def __init__(self, key_frames: KeyFrames) -> None:
        self._key_frames = key_frames
        self.captions = lru_cache(maxsize=16)(self._captions)

    def description(self, step: int) -> str:
        key, steps = self._key_frames.frames[step], len(self._key_frames.frames)
        noun = "Slide" if self._key_frames.slides else "Step"
        place = f"{noun} {step + 1} of {steps}" if steps > 1 else ""
        share = self._share_shown(step)
        sentences = [
            ": ".join(filter(None, [place, heading_of(key)])),
            share and f"It shows {share}",
            *_argument(key.argument),
            key.caption,
            self._focus(step),
            *self.notes(step),
            doubt_about(key),
            _caption(self._clauses(step), _DESCRIBED, _DESCRIBED),
        ]
        if key.formula:
            sentences.append(f"The formula is {_formula(key.formula, count(1))}")
        for number, panel in enumerate(key.panels, 1):
            facts = list(self._facts(panel))
            for zone, name in panel.zone_names.items():
                facts.append(f"{self._zone(zone)} is called {' '.join(name.lines)}")
            for kind, word in _PAINTS.items():
                zones = self._zones(zone for own, zone in panel.diagram.painted if own == kind)
                if zones:
                    facts.append(f"{word}: {listed(zones, _DESCRIBED)}")
            facts = facts or ["The diagram is empty"]
            facts = [panel.words.text, *facts] if panel.words else facts
            sentences += [f"Diagram {number}: {facts[0]}" if key.signs else facts[0], *facts[1:]]
        sentences.append(source_line(self._key_frames.style))
        return " ".join(s if s[-1] in ".!?" else s + "." for s in sentences if s)

    def wordings(self, key: Frame, automatic: bool, drawn: bool = True) -> list[str]:
        """What may stand under a key frame, from the fullest to the shortest.

        Unless they are to be `drawn`, dollar signs are as they were typed.
        """
        slides, written = self._key_frames.slides, self._drawn if drawn else str
        found = [caption_of(replace(key, caption=written(key.caption)))]
        if automatic and not found[0] and not (slides and slides[key.step].silent):
            found = self.captions(key.step)
        share = self._share_shown(key.step)
        return [" · ".join(filter(None, [share, written(text)])) for text in found]

    def notes(self, step: int, drawn: bool = False) -> list[str]:
        slides, written = self._key_frames.slides, self._drawn if drawn else str
        notes = slides[step].cue.notes if slides else ()
        return [f"{written(note.subject)}: {written(note.text)}" for note in notes]

    def _drawn(self, text: str) -> str:
        return escaped(name_escaper(self._key_frames)(text), self._key_frames.style)

    def places(self, step: int) -> dict[tuple[str, str], str]:
        """Where each element and spider of a step is, and how large each set is."""
        found: dict[tuple[str, str], str] = {}
        for panel in self._key_frames.frames[step].panels:
            homes, outside = panel.diagram.homes, "no set shown" if panel.look.hidden else "no set"
            words = {z: f"in {listed(self._names(z)) or outside}" for z in {*homes.values()}}
            found |= {("element", name): words[zone] for name, zone in homes.items()}
            for spider in panel.diagram.spiders:
                found["spider", spider.name] = f"in {' or '.join(self._zones(spider.habitat))}"
            sizes = Counter(name for zone in homes.values() for name in zone)
            for name in panel.drawing.contours:
                found["set", name] = counted(sizes[name], "member") if homes else "in this step"
        return found

    def _focus(self, step: int) -> str:
        slides, names = self._key_frames.slides, self._key_frames.style.names
        focus = [
            notation(own) if isinstance(own, Expression) else names.get(own[1], own[1])
            for own in (slides[step].cue.focus if slides else ())
        ]
        return f"In focus: {listed(focus, _DESCRIBED)}" if focus else ""

    def news(self, step: int) -> News | None:
        """If both steps are one picture of data."""
        change = change_to(self._key_frames, step)
        if not change or not len(change.before.panels) == len(change.after.panels) == 1:
            return None
        (old,), (new,) = change.before.panels, change.after.panels
        own = change.panels.get(new.id) or PanelChange(old, new)
        data = any(panel.diagram.homes or panel.diagram.counts for panel in (old, new))
        return News(own, self._key_frames) if data else None

    def _share_shown(self, step: int) -> str:
        """So that sets which a slide holds back do not seem absent."""
        slides = self._key_frames.slides
        if not slides or not slides[step].cue.hidden:
            return ""
        sets = len(sets_in(slides[step].whole))
        say = Phrases(self._key_frames.style.words)
        return say("sets shown", n=sets - len(slides[step].cue.hidden), all=sets)

    def _captions(self, step: int) -> list[str]:
        """What changed on the way to this step, in ever fewer words."""
        if (news := self.news(step)) and (found := news.wordings())[0]:
            return found
        clauses = self._clauses(step)
        return [_caption(clauses, *wording) for wording in _WORDINGS]

    def _clauses(self, step: int) -> list[_Clause]:
        change = change_to(self._key_frames, step)
        return list(self._changes(change)) if change else []

    def _changes(self, change: Change) -> Iterator[_Clause]:
        places = {panel.id: str(number) for number, panel in enumerate(change.before.panels, 1)}
        for number, panel in enumerate(change.after.panels, 1):
            own = change.panels.get(panel.id)
            others = {p.id for p in change.absorbed(panel)} if panel.id in places else panel.sources
            sources = [place for id, place in places.items() if id == panel.id or id in others]
            if len(sources) > 1:
                yield _Clause(sources, "combine", noun="diagram")
            elif own and panel.id in places:
                told = News(own, self._key_frames).worded(_DESCRIBED, True, _DESCRIBED, _DESCRIBED)
                yield from [_Clause([told], "")] if told else self._notation(own)
            elif sources:
                yield _Clause(sources, "are", "copied", "diagram")
            else:
                yield _Clause([str(number)], "are", "added", "diagram")
        if change.removed:
            yield _Clause([places[p.id] for p in change.removed], "are", "removed", "diagram")

    def _notation(self, change: PanelChange) -> list[_Clause]:
        old, new = change.old, change.new
        clauses = [
            _Clause(self._names({*change.added, *change.opened}), "are", "added", "contour"),
            _Clause(self._names({*change.erased, *change.closed}), "are", "removed", "contour"),
        ]
        if not change.added and not change.erased:
            shaded = (zone for zone in change.shaded if zone not in change.opened_zones)
            clauses += [
                _Clause(self._zones(change.opened_zones), "appear", noun="zone"),
                _Clause(self._zones(change.closed_zones), "vanish", noun="zone"),
                _Clause(self._zones(shaded), "are", "shaded", "zone"),
                _Clause(self._zones(change.unshaded), "are", "unshaded", "zone"),
            ]
            moved = [name for name in change.spiders if ne(*change.habitats(name))]
            clauses += _of_spiders(new.drawing, moved, "change", "habitat")
        clauses += _of_spiders(new.drawing, change.new_spiders, "are", "added")
        clauses += _of_spiders(old.drawing, change.erased_spiders, "are", "erased")
        return [clause for clause in clauses if clause.subjects]

    def _facts(self, panel: Panel) -> Iterator[str]:
        drawing = panel.drawing
        outside = "In none of the sets shown" if panel.look.hidden else "In no set"
        if drawing.elements:
            members: dict[Zone, list[str]] = {}
            for element in drawing.elements:
                members.setdefault(panel.diagram.homes[element], []).append(element)
            for zone in ordered(members)[: 2 * _DESCRIBED]:
                where = f"In {listed(self._names(zone))}" if zone else outside
                yield f"{where}: {listed(members[zone], _DESCRIBED)}"
        elif tallies := drawing.tallies:
            counts = [f"{self._only(z, panel)} {tallies[z].text}" for z in ordered(tallies)]
            yield f"Counts: {listed(counts, 2 * _DESCRIBED)}"
        elif drawing.contours:
            yield f"Zones: {listed(self._zones(panel.zones), _DESCRIBED)}"
        if drawing.shaded:
            yield f"Shaded: {listed(self._zones(drawing.shaded), _DESCRIBED)}"
        if drawing.empty_sets:
            yield f"Empty: {listed(self._names(drawing.empty_sets))}"
        habitats = {spider.name: spider.habitat for spider in panel.diagram.spiders}
        for name, spider in drawing.spiders.items():
            yield f"There is {_called(spider)} in {' or '.join(self._zones(habitats[name]))}"
        if drawing.links:
            yield f"Links: {listed([f'{a} with {b}' for a, b in drawing.links], _DESCRIBED)}"

    def _names(self, sets: Iterable[str]) -> list[str]:
        return [self._key_frames.style.names.get(name, name) for name in sorted(sets)]

    def _zone(self, zone: Zone) -> str:
        return " & ".join(self._names(zone)) or "outside"

    def _only(self, zone: Zone, panel: Panel) -> str:
        """A tally counts one zone, and must not be read as the size of a whole set."""
        if panel.look.hidden:
            return f"{self._zone(zone)} and no other set shown" if zone else "no set shown"
        return f"{self._zone(zone)} only" if zone else "outside"

    def _zones(self, zones: Iterable[Zone]) -> list[str]:
        return [self._zone(zone) for zone in ordered(zones)]


def _argument(text: ArgumentText | None) -> list[str]:
    """The lines that the step uses, and any verdict."""
    if not text:
        return []
    premises = [
        f"Premise {n + 1}: {own}"
        for n, own in enumerate(text.premises)
        if own and n in text.current
    ]
    conclusion = text.conclusion if text.verdict or len(text.premises) in text.current else ""
    verdict = text.verdict and f"Verdict: {text.verdict}"
    return [
        text.title,
        *premises,
        conclusion and f"Conclusion: {conclusion}",
        verdict,
        *text.remarks,
    ]


def _called(spider: DrawnSpider) -> str:
    if spider.cross:
        return f"an X for {spider.label.text}" if spider.label else "an X"
    return f"spider {spider.label.text}" if spider.label else "a spider"


def _of_spiders(drawing: Drawing, names: Sequence[str], verb: str, rest: str) -> list[_Clause]:
    """The same said of the named spiders, and of the others by their number."""
    labels = [drawing.spiders[name].label for name in names]
    named = _Clause([label.text for label in labels if label], verb, rest, "spider")
    return [named, _Clause([""] * labels.count(None), verb, rest, "spider")]


def _formula(content: Content, numbers: Iterator[int], within: bool = False) -> str:
    """Such as "(diagram 1 and diagram 2) implies diagram 3"."""
    if isinstance(content, Diagram):
        return f"diagram {next(numbers)}"
    parts = [_formula(arg, numbers, True) for arg in operands(content)]
    if len(parts) < 2:
        return " ".join([content.op, *parts])
    text = f" {'if and only if' if content.op == 'iff' else content.op} ".join(parts)
    return f"({text})" if within else text


def _caption(clauses: list[_Clause], most_names: int, most_clauses: int) -> str:
    said = list(dict.fromkeys(clause.worded(most_names) for clause in clauses))
    if len(said) > most_clauses + 1:
        said[most_clauses:] = [f"{len(said) - most_clauses} more changes"]
    text = "; ".join(said)
    # A name keeps its case; only the product's own words take a capital.
    return text[0].upper() + text[1:] if clauses and clauses[0].noun else text
