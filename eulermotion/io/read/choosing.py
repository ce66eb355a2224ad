"""Some of an input's steps, and some of its sets: by name, or the largest few."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import replace

from eulermotion.io.read.tables.steps.choice import StepChoice, chosen_steps, index_of
from eulermotion.io.read.values import argument, is_list, text_of
from eulermotion.model.states import Diagram, States, is_logical, place_of
from eulermotion.model.stories.slides import Story
from eulermotion.model.zones import OUTSIDE, Zone, ordered
from eulermotion.support import limits
from eulermotion.support.errors import InputError
from eulermotion.support.names import quoted, suggestion, tidy, warn

Choice = int | str | Collection[str]


class WholeProofError(InputError):
    """A proof is checked and laid out whole, and only then can some of its steps be taken."""


def with_chosen_steps(states: States, choice: StepChoice | None, day_first: bool | None) -> States:
    if choice is None:
        return states
    if states.proof or states.arguments:
        cause = "a proof is read whole; its steps can be chosen by render, or by lay_out and save"
        raise WholeProofError(f"{states.source}: {cause}")
    labels = [step.label for step in states.steps]
    kept = indices_of(choice, labels, day_first)
    story = story_within(states.story, labels, kept)
    return replace(states, steps=tuple(states.steps[index] for index in kept), story=story)


def indices_of(choice: StepChoice, labels: Sequence[str], day_first: bool | None) -> list[int]:
    return [step for step in chosen_steps(choice, labels, day_first) if isinstance(step, int)]


def story_within(story: Story | None, labels: Sequence[str], kept: Sequence[int]) -> Story | None:
    """The slides of these steps."""
    if not story:
        return None
    own, slides = [labels[index] for index in kept], []
    for slide in story.slides:
        if (index := index_of(slide.step, labels)) in kept:
            at = kept.index(index)
            names = (labels[index], str(at + 1), str(at - len(own)))
            slides.append(
                replace(slide, step=next(n for n in names if n and index_of(n, own) == at))
            )
    if not slides:
        warn(story.source or "steps", "the story has no slide of these steps, so it is left out")
    return replace(story, slides=tuple(slides)) if slides else None


def with_chosen_sets(states: States, choice: Choice | None) -> States:
    """An element is left out with its sets, unless it is in a chosen one at some step."""
    if choice is None:
        return states
    diagrams = []
    for index, step in enumerate(states.steps):
        content = step.content
        if not isinstance(content, Diagram) or is_logical(content) or content.constraints:
            cause = "sets cannot be chosen from a formula, a spider diagram or constraints"
            raise InputError(f"{place_of(states, index)}: {cause}")
        diagrams.append(content)
    kept = Zone(_names(choice, _sizes(diagrams)))
    homes = [
        (name, zone) for diagram in diagrams for name, zone in diagram.elements.items() if zone
    ]
    gone = {name for name, _ in homes} - {name for name, zone in homes if zone & kept}
    pairs = zip(states.steps, diagrams, strict=True)
    return replace(states, steps=tuple(replace(s, content=_only(d, kept, gone)) for s, d in pairs))


def _sizes(diagrams: Sequence[Diagram]) -> dict[str, float]:
    """Of each set, added up over the steps."""
    sizes = dict.fromkeys((name for diagram in diagrams for name in diagram.contours), 0.0)
    for diagram in diagrams:
        counts = diagram.counts or Counter(diagram.elements.values()) or Counter(diagram.zones)
        for zone, count in counts.items():
            for name in zone:
                sizes[name] += count
    return sizes


def _names(choice: Choice, sizes: dict[str, float]) -> list[str]:
    if isinstance(choice, str) and tidy(choice) not in sizes and tidy(choice).isdecimal():
        choice = int(tidy(choice)[:9])
    if not isinstance(choice, str) and not is_list(choice):
        few = argument("sets", choice).whole(1, limits.SETS.most)
        return sorted(sizes, key=lambda name: -sizes[name])[:few]
    texts = [
        text_of(item.raw)
        for item in argument("sets", [choice] if isinstance(choice, str) else choice).items()
    ]
    names = [tidy(n) for text in texts for n in ([text] if text in sizes else text.split(","))]
    if not names:
        raise InputError("sets: expected the names of sets, or how many of the largest to draw")
    for name in names:
        if name not in sizes:
            raise InputError(f"sets: there is no set {quoted(name)}{suggestion(name, sizes)}")
    return names


def _only(diagram: Diagram, kept: Zone, gone: set[str]) -> Diagram:
    cut = {zone: zone & kept for zone in (*diagram.zones, OUTSIDE)}
    counts: dict[Zone, float] = {}
    for zone, count in diagram.counts.items():
        # Once the outside has a number, it must count all that is in no chosen set.
        if cut[zone] or OUTSIDE in diagram.counts:
            counts[cut[zone]] = counts.get(cut[zone], 0) + count
    drawing = diagram.drawing and replace(
        diagram.drawing,
        contours={name: rings for name, rings in diagram.drawing.contours.items() if name in kept},
        elements={name: m for name, m in diagram.drawing.elements.items() if name not in gone},
    )
    return replace(
        diagram,
        contours=tuple(name for name in diagram.contours if name in kept),
        zones=frozenset(cut.values()) - {OUTSIDE},
        elements={name: cut[zone] for name, zone in diagram.elements.items() if name not in gone},
        members={
            n: z & kept
            for n, z in diagram.members.items()
            if z & kept or not z or OUTSIDE in diagram.counts
        },
        links=tuple(link for link in diagram.links if gone.isdisjoint(link)),
        pins={name: at for name, at in diagram.pins.items() if name not in gone},
        counts={zone: counts[zone] for zone in ordered(counts)},
        drawing=drawing,
    )
