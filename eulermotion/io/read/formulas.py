"""Finds a formula that cannot be read, wherever it is written, before anything is drawn."""

from collections.abc import Iterable

from eulermotion.labels.dollars import name_escaper
from eulermotion.labels.mathematics import check_formulas
from eulermotion.model.frames import KeyFrames, followable
from eulermotion.model.states import States, diagrams_of, place_of


def check_states(states: States) -> None:
    names = states.style.names
    _check([states.title, *names.values()], states.source)
    for index, step in enumerate(states.steps):
        texts = [step.label, step.caption]
        for diagram in diagrams_of(step.content):
            texts += [name for name in diagram.contours if name not in names]
            texts += [diagram.words, *diagram.elements, *(s.name for s in diagram.spiders)]
        _check(texts, place_of(states, index))


def check_key_frames(key_frames: KeyFrames) -> None:
    _check([key_frames.title], "the title")
    _check(key_frames.style.names.values(), "names")
    for kind, names in followable(key_frames).items():
        _check(names.values(), f"the name of one {kind}")
    for number, key in enumerate(key_frames.frames, 1):
        texts = key.label, name_escaper(key_frames)(key.caption)
        _check(texts, f"{'slide' if key_frames.slides else 'step'} {number}")
    for number, slide in enumerate(key_frames.slides, 1):
        _check((note.text for note in slide.cue.notes), f"slide {number}")


def _check(texts: Iterable[str], place: str) -> None:
    for text in texts:
        check_formulas(text, place)
