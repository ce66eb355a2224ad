"""Steps in words, read off the key frames' geometry: captions, and descriptions for readers."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import count

from eulermotion.labels.dollars import escaped, name_escaper
from eulermotion.model.drawing import FAULT, FILL, SUPPORT, Drawing
from eulermotion.model.frames import Frame, KeyFrames, changed_from
from eulermotion.model.regions import Regions
from eulermotion.model.zones import OUTSIDE, Zone, ordered
from eulermotion.render.text.inferences import caption_of, doubt_about
from eulermotion.sequence.formulas.setting import term_of
from eulermotion.sequence.formulas.typesetting import Term, is_grouped
from eulermotion.sequence.stories.hiding import sets_in
from eulermotion.support.words import counted, listed

# From the fullest caption to the shortest: the most names in a list, and the most clauses.
_WORDINGS = ((8, 3), (5, 3), (3, 3), (2, 3), (1, 3), (2, 2), (1, 2), (2, 1), (1, 1), (0, 1))
_DESCRIBED = 30  # the most names in one list of a description
_PAINTS = {FILL: "Filled", SUPPORT: "Outlined", FAULT: "Outlined as the fault"}


class _Reading:
    """What one drawing shows."""

    def __init__(self, drawing: Drawing) -> None:
        self.drawing = drawing
        self.regions = Regions(drawing.contours)
        self.sets = [*self.regions.sets, *drawing.empty_sets]

    @cached_property
    def memberships(self) -> dict[str, Zone]:
        marks = self.drawing.elements
        return dict(zip(marks, self.regions.zones_at([m.at for m in marks.values()]), strict=True))

    @cached_property
    def habitats(self) -> dict[str, frozenset[Zone]]:
        spiders = self.drawing.spiders
        return {name: frozenset(self.regions.zones_at(s.feet)) for name, s in spiders.items()}

    @cached_property
    def zones(self) -> frozenset[Zone]:
        return self.regions.zones().difference(self.drawing.margins or ())

    def spider(self, name: str) -> str:
        spider = self.drawing.spiders[name]
        if spider.cross:
            return f"an X for {spider.label.text}" if spider.label else "an X"
        return f"spider {spider.label.text}" if spider.label else "a spider"

    def of_spiders(self, names: Sequence[str], verb: str, rest: str) -> list["_Clause"]:
        """The same said of the named spiders, and of the others by their number."""
        labels = [self.drawing.spiders[name].label for name in names]
        named = _Clause([label.text for label in labels if label], verb, rest, "spider")
        return [named, _Clause([""] * labels.count(None), verb, rest, "spider")]


@dataclass(frozen=True)
class _Clause:
    subjects: Sequence[str]
    verb: str  # in the plural
    rest: str = ""
    noun: str = ""  # the singular of what the subjects are, where it needs saying

    def worded(self, most: int) -> str:
        one = len(self.subjects) == 1
        verb = (
            {"are": "is", "go": "goes", "vanish": "vanishes"}.get(self.verb, self.verb + "s")
            if one
            else self.verb
        )
        noun = self.noun and self.noun + ("" if one else "s")
        if not any(self.subjects) or not (most or one):
            words = ["a" if one else str(len(self.subjects)), noun]
        else:
            words = [noun, listed(self.subjects, max(most, 1))]
        return " ".join(filter(None, [*words, verb, self.rest]))


class Describer:
    def __init__(self, key_frames: KeyFrames) -> None:
        self._key_frames = key_frames
        self._read = lru_cache(maxsize=64)(_Reading)
        self.captions = lru_cache(maxsize=16)(self._captions)

    def description(self, step: int) -> str:
        key, steps = self._key_frames.frames[step], len(self._key_frames.frames)
        noun = "Slide" if self._key_frames.slides else "Step"
        place = f"{noun} {step + 1} of {steps}" if steps > 1 else ""
        share = self._share_shown(step)
        sentences = [
            ": ".join(filter(None, [place, key.label])),
            share and f"It shows {share}",
            key.caption,
            *self.notes(step),
            doubt_about(key),
            _caption(self._clauses(step), _DESCRIBED, _DESCRIBED),
        ]
        if key.signs and (term := term_of(key)):
            sentences.append(f"The formula is {_formula(term, count(1))}")
        for number, panel in enumerate(key.panels, 1):
            facts = list(self._facts(self._read(panel.drawing)))
            for zone, name in panel.zone_names.items():
                facts.append(f"{self._zone(zone)} is called {' '.join(name.lines)}")
            for kind, word in _PAINTS.items():
                zones = self._zones(zone for own, zone in panel.painted if own == kind)
                if zones:
                    facts.append(f"{word}: {listed(zones, _DESCRIBED)}")
            facts = facts or ["The diagram is empty"]
            facts = [panel.words.text, *facts] if panel.words else facts
            sentences += [f"Diagram {number}: {facts[0]}" if key.signs else facts[0], *facts[1:]]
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

    def movers(self, step: int) -> tuple[list[tuple[Sequence[str], list[str]]], list[str]]:
        """The groups of elements that change alike, largest first, each with its captions.

        And apart from them, those that are gone.
        """
        keys = self._key_frames.frames[step - 1 : step + 1]
        if any(len(key.panels) != 1 for key in keys):
            return [], []
        old, new = (self._read(key.panels[0].drawing).memberships for key in keys)
        clauses = self._moves({name: zone for name, zone in old.items() if name in new}, new)
        clauses.sort(key=lambda clause: -len(clause.subjects))
        groups = [(c.subjects, [c.worded(most) for most, _ in _WORDINGS]) for c in clauses]
        return groups, [name for name in old if name not in new]

    def _share_shown(self, step: int) -> str:
        """So that sets which a slide holds back do not seem absent."""
        slides = self._key_frames.slides
        if not slides or not slides[step].cue.hidden:
            return ""
        sets = len(sets_in(slides[step].whole))
        return f"{sets - len(slides[step].cue.hidden)} of {counted(sets, 'set')}"

    def _captions(self, step: int) -> list[str]:
        """What changed on the way to this step, in ever fewer words."""
        clauses = self._clauses(step)
        return [_caption(clauses, *wording) for wording in _WORDINGS]

    def _clauses(self, step: int) -> list[_Clause]:
        before = changed_from(self._key_frames, step)
        return list(self._changes(before, self._key_frames.frames[step])) if before else []

    def _changes(self, before: Frame, after: Frame) -> Iterator[_Clause]:
        old = {panel.id: (number, panel) for number, panel in enumerate(before.panels, 1)}
        staying = {panel.id for panel in after.panels}
        for number, panel in enumerate(after.panels, 1):
            cited = staying if panel.id in old else set()
            ids = {panel.id} | set(panel.sources) - cited
            sources = [str(place) for id, (place, _) in old.items() if id in ids]
            if len(sources) > 1:
                yield _Clause(sources, "combine", noun="diagram")
            elif panel.id in old:
                one, other = self._read(old[panel.id][1].drawing), self._read(panel.drawing)
                yield from self._differences(one, other)
            elif sources:
                yield _Clause(sources, "are", "copied", "diagram")
            else:
                yield _Clause([str(number)], "are", "added", "diagram")
        kept = {id for panel in after.panels for id in (panel.id, *panel.sources)}
        if gone := [str(number) for id, (number, _) in old.items() if id not in kept]:
            yield _Clause(gone, "are", "removed", "diagram")

    def _differences(self, old: _Reading, new: _Reading) -> list[_Clause]:
        if old is new:
            return []
        if old.memberships or new.memberships:
            return self._moves(old.memberships, new.memberships) or self._notation(old, new)
        return self._notation(old, new)

    def _moves(self, old: Mapping[str, Zone], new: Mapping[str, Zone]) -> list[_Clause]:
        groups: dict[tuple[str, str], list[str]] = {}
        for element in {**new, **old}:
            was, now = old.get(element, OUTSIDE), new.get(element, OUTSIDE)
            joined, left = self._names(now - was), self._names(was - now)
            if len(joined) == len(left) == 1:
                events = [("move", f"from {left[0]} to {joined[0]}")]
            else:
                events = [*(("join", name) for name in joined), *(("leave", name) for name in left)]
            if not events and (element in old) != (element in new):
                events = [("appear" if element in new else "disappear", "")]
            for event in events:
                groups.setdefault(event, []).append(element)
        merged: dict[tuple[str, tuple[str, ...]], list[str]] = {}
        for (verb, rest), elements in groups.items():
            merged.setdefault((verb, tuple(sorted(elements))), []).append(rest)
        clauses = [_Clause(who, verb, listed(rests)) for (verb, who), rests in merged.items()]
        return sorted(clauses, key=lambda c: (not c.rest, -len(c.subjects), c.verb, c.rest))

    def _notation(self, old: _Reading, new: _Reading) -> list[_Clause]:
        clauses = [
            _Clause(self._names(set(new.sets) - set(old.sets)), "are", "added", "contour"),
            _Clause(self._names(set(old.sets) - set(new.sets)), "are", "removed", "contour"),
        ]
        if set(old.sets) == set(new.sets):
            was, now = old.drawing.shaded, new.drawing.shaded
            clauses += [
                _Clause(self._zones(new.zones - old.zones), "appear", noun="zone"),
                _Clause(self._zones(old.zones - new.zones), "vanish", noun="zone"),
                _Clause(self._zones((now - was) & {OUTSIDE, *old.zones}), "are", "shaded", "zone"),
                _Clause(
                    self._zones((was - now) & {OUTSIDE, *new.zones}), "are", "unshaded", "zone"
                ),
            ]
            for zone in ordered(old.drawing.tallies.keys() & new.drawing.tallies.keys()):
                one, other = old.drawing.tallies[zone].text, new.drawing.tallies[zone].text
                if one != other:
                    subject = self._only(zone, old.drawing, new.drawing)
                    clauses.append(_Clause([subject], "go", f"from {one} to {other}", "count of"))
            moved = [n for n, h in new.habitats.items() if old.habitats.get(n, h) != h]
            clauses += new.of_spiders(moved, "change", "habitat")
        for one_end, other_end, event in ((new, old, "added"), (old, new, "erased")):
            names = [name for name in one_end.habitats if name not in other_end.habitats]
            clauses += one_end.of_spiders(names, "are", event)
        return [clause for clause in clauses if clause.subjects]

    def _facts(self, reading: _Reading) -> Iterator[str]:
        drawing = reading.drawing
        outside = "In none of the sets shown" if drawing.hidden else "In no set"
        if reading.memberships:
            members: dict[Zone, list[str]] = {}
            for element, zone in reading.memberships.items():
                members.setdefault(zone, []).append(element)
            for zone in ordered(members)[: 2 * _DESCRIBED]:
                where = f"In {listed(self._names(zone))}" if zone else outside
                yield f"{where}: {listed(members[zone], _DESCRIBED)}"
        elif drawing.tallies:
            counts = [
                f"{self._only(z, drawing)} {drawing.tallies[z].text}"
                for z in ordered(drawing.tallies)
            ]
            yield f"Counts: {listed(counts, 2 * _DESCRIBED)}"
        elif drawing.contours:
            yield f"Zones: {listed(self._zones(reading.zones), _DESCRIBED)}"
        if drawing.shaded:
            yield f"Shaded: {listed(self._zones(drawing.shaded), _DESCRIBED)}"
        if drawing.empty_sets:
            yield f"Empty: {listed(self._names(drawing.empty_sets))}"
        for name, habitat in reading.habitats.items():
            yield f"There is {reading.spider(name)} in {' or '.join(self._zones(habitat))}"
        if drawing.links:
            yield f"Links: {listed([f'{a} with {b}' for a, b in drawing.links], _DESCRIBED)}"

    def _names(self, sets: Iterable[str]) -> list[str]:
        return [self._key_frames.style.names.get(name, name) for name in sorted(sets)]

    def _zone(self, zone: Zone) -> str:
        return " & ".join(self._names(zone)) or "outside"

    def _only(self, zone: Zone, *drawings: Drawing) -> str:
        """A tally counts one zone, and must not be read as the size of a whole set."""
        if any(drawing.hidden for drawing in drawings):
            return f"{self._zone(zone)} and no other set shown" if zone else "no set shown"
        return f"{self._zone(zone)} only" if zone else "outside"

    def _zones(self, zones: Iterable[Zone]) -> list[str]:
        return [self._zone(zone) for zone in ordered(zones)]


def _formula(term: Term, numbers: Iterator[int]) -> str:
    """Such as "(diagram 1 and diagram 2) implies diagram 3"."""
    if not term.args:
        return term.op or f"diagram {next(numbers)}"
    parts = [("({})" if is_grouped(a) else "{}").format(_formula(a, numbers)) for a in term.args]
    word = "if and only if" if term.op == "iff" else term.op
    return f"not {parts[0]}" if word == "not" else f" {word} ".join(parts)


def _caption(clauses: list[_Clause], most_names: int, most_clauses: int) -> str:
    said = list(dict.fromkeys(clause.worded(most_names) for clause in clauses))
    if len(said) > most_clauses + 1:
        said[most_clauses:] = [f"{len(said) - most_clauses} more changes"]
    text = "; ".join(said)
    # A name keeps its case; only the product's own words take a capital.
    return text[0].upper() + text[1:] if clauses and clauses[0].noun else text
