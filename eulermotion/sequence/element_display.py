"""Whether a sequence shows its elements by name, as dots or as numbers. It does one for all."""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from eulermotion.geometry.boxes import size_of
from eulermotion.labels.elements import (
    LARGEST_LABEL,
    MOST_NAMES,
    LabelPolicy,
    frame_for,
    picture_height,
)
from eulermotion.model.drawing import Measure
from eulermotion.model.frames import Frame, KeyFrames, Panel, bounds_of
from eulermotion.model.settings import Settings
from eulermotion.model.states import (
    Diagram,
    States,
    Step,
    diagrams_in,
    diagrams_of,
    is_logical,
    place_of,
    with_diagrams,
)
from eulermotion.model.zones import OUTSIDE, ordered
from eulermotion.sequence.planning.step_specs import label_area
from eulermotion.support.errors import InputError

NUMBERS, NAMES = ("counts", "percent", "both"), ("names", "weights")

_MOST_FILLED = 0.55  # the share of the picture that a diagram covers at best
_LEAST_FITTING = 0.5  # of the names; if at least so many would fit, all are written, smaller
_MOST_DOTS = 500  # more cannot be counted by eye
_MOST_ASKED = 1000  # names or dots that need a place; more would take minutes
_SMALL = 20  # pixels
_SMALL_NAMES = f"names come out under {_SMALL} px; try --contours boxes, which has more room"
_FOR_NAMES = 1.0  # ems, by which the names of sets will widen and heighten the drawings
_ROUNDING = 1e-9


def first_choice(
    states: States, first: int, earlier: Sequence[Frame], settings: Settings, measure: Measure
) -> str:
    """For the steps from `first` on. It spares a layout whose names are sure not to fit."""
    steps = states.steps[first:]
    if settings.show and settings.show not in NUMBERS:
        _refuse_crowds(states, settings.show)
    if settings.show or settings.total:
        return settings.show or "percent"
    if any(panel.diagram.members for frame in earlier for panel in frame.panels):
        return "counts"
    room = _MOST_FILLED * settings.aspect * picture_height(settings.aspect) ** 2
    policy = LabelPolicy(measure, listed=listed(steps, settings))
    fitting = all(
        _named(diagram) <= MOST_NAMES
        and _LEAST_FITTING * label_area(_only_named(diagram), policy) <= room
        for diagram in diagrams_in(steps)
    )
    return "names" if fitting else without_names(steps)


def converted(step: Step, convert: Callable[[Diagram], Diagram]) -> Step:
    diagrams = map(convert, diagrams_of(step.content))
    return replace(step, content=with_diagrams(step.content, diagrams))


def uncounted(states: States, show: str | None) -> States:
    """With the members of a weighted table as elements, if those are to be shown."""

    def convert(diagram: Diagram) -> Diagram:
        if not diagram.members:
            return diagram
        zones = diagram.zones.union(diagram.members.values()) - {OUTSIDE}
        return replace(diagram, zones=zones, elements=diagram.members, members={}, counts={})

    if not show or show in NUMBERS:
        return states
    return replace(states, steps=tuple(converted(step, convert) for step in states.steps))


def without_names(steps: Sequence[Step]) -> str:
    """Dots where it matters which element is where, and otherwise numbers."""
    diagrams = diagrams_in(steps)
    placed = any(d.pins or d.drawing or d.links for d in diagrams)
    logical = any(is_logical(step.content) for step in steps)
    few = max(map(_unpinned, diagrams), default=0) <= _MOST_DOTS
    return "dots" if (placed or logical) and few else "counts"


def listed(steps: Sequence[Step], settings: Settings) -> frozenset[str]:
    """The elements that stand in lists. In logic a dot is notation, so there none do."""
    if not settings.lists or any(is_logical(step.content) for step in steps):
        return frozenset()
    names, free = set[str](), set[str]()
    for diagram in diagrams_in(steps):
        names.update(diagram.elements)
        drawn = diagram.drawing.elements if diagram.drawing else {}
        if drawn and not any(mark.listed for mark in drawn.values()):
            return frozenset()  # later names are written as those of a user's own drawing are
        free.update(
            diagram.pins, (name for name, mark in drawn.items() if not mark.listed), *diagram.links
        )
    return frozenset(names - free)


def shrinking(frames: Sequence[Frame], first: int, aspect: float) -> float:
    """How many times too small the names in the frames from `first` on are."""
    drawings = (panel.drawing for frame in frames[first:] for panel in frame.panels)
    if not any(mark.lines for drawing in drawings for mark in drawing.elements.values()):
        return 0.0
    left, top, right, bottom = bounds_of(frames) or (0, 0, 0, 0)
    return max((right - left) / aspect, bottom - top) / picture_height(aspect)


def pixels(frames: Sequence[Frame], aspect: float) -> float:
    """About how large the names of elements will be, in a picture whose shorter side is 1080."""
    sizes = zip(frame_for(aspect), size_of(bounds_of(frames) or (0, 0, 0, 0)), strict=True)
    return LARGEST_LABEL * min(room / (size + _FOR_NAMES) for room, size in sizes)


def with_small_names_noted(key_frames: KeyFrames) -> KeyFrames:
    """After an edit, which may have made them small or mended that."""
    frames, settings = key_frames.frames, key_frames.settings
    small = key_frames.text_size == 1 and pixels(frames, settings.aspect) < _SMALL
    small = small and settings.contours != "boxes"

    def noted(panel: Panel) -> Panel:
        wanted = small and any(mark.listed for mark in panel.drawing.elements.values())
        if wanted == (_SMALL_NAMES in panel.concessions) or (small and not wanted):
            return panel
        others = (text for text in panel.concessions if text != _SMALL_NAMES)
        return replace(panel, concessions=(*others, *([_SMALL_NAMES] if wanted else [])))

    frames = tuple(replace(key, panels=tuple(map(noted, key.panels))) for key in frames)
    return replace(key_frames, frames=frames)


def most_would_not_fit(shrunk: float) -> bool:
    return _LEAST_FITTING * shrunk**2 > 1


def _named(diagram: Diagram) -> int:
    given = diagram.drawing.elements if diagram.drawing else {}
    return len(diagram.elements) - sum(not mark.lines for mark in given.values())


def _only_named(diagram: Diagram) -> Diagram:
    if not diagram.drawing:
        return diagram
    given = diagram.drawing.elements
    return replace(diagram, elements={n: z for n, z in diagram.elements.items() if given[n].lines})


def _unpinned(diagram: Diagram) -> int:
    return 0 if diagram.drawing else len(diagram.elements) - len(diagram.pins)


def _refuse_crowds(states: States, shown: str) -> None:
    for index, step in enumerate(states.steps):
        for diagram in diagrams_of(step.content):
            if (_named if shown in NAMES else _unpinned)(diagram) > _MOST_ASKED:
                cause = f"{len(diagram.elements):,} elements are too many to show as {shown}"
                advice = f"the most is {_MOST_ASKED:,}, so use --show counts"
                raise InputError(f"{place_of(states, index)}: {cause}; {advice}")


def shown_as(steps: Sequence[Step], shown: str, settings: Settings, states: States) -> list[Step]:
    """The steps with their elements counted if numbers are shown, and with the outside's number."""
    total = settings.total

    def convert(index: int, diagram: Diagram) -> Diagram:
        diagram = _counted(diagram) if shown in NUMBERS and diagram.elements else diagram
        if diagram.weights and diagram.counts:  # those who weigh nothing may have no zone on view
            shown_in = diagram.zones.union(diagram.counts)
            members = {name: zone for name, zone in diagram.members.items() if zone in shown_in}
            diagram = replace(diagram, members=members)
        if settings.areas == "free":
            diagram = replace(diagram, proportional=False, free_areas=bool(diagram.counts))
        if total and diagram.shares and shown in ("counts", "both"):
            counts = {zone: share * total / 100 for zone, share in diagram.counts.items()}
            return replace(diagram, counts=counts, shares=False)
        if not total or diagram.shares or not diagram.counts:
            return diagram
        if (whole := math.fsum(diagram.counts.values())) > total * (1 + _ROUNDING):
            cause = f"{whole:,.12g} are counted, which is more than the total of {total:,.12g}"
            raise InputError(f"{place_of(states, index)}: {cause}")
        rest = total - whole + diagram.counts.get(OUTSIDE, 0)
        outside = {OUTSIDE: rest} if rest > total * _ROUNDING else {}
        return replace(diagram, counts={**diagram.counts, **outside})

    return [converted(step, partial(convert, index)) for index, step in enumerate(steps)]


def _counted(diagram: Diagram) -> Diagram:
    counts = Counter(diagram.elements.values())
    return replace(
        diagram,
        counts={zone: float(counts[zone]) for zone in ordered(counts)},
        members=diagram.elements,
        elements={},
        links=(),
        pins={},
        proportional=False,
        drawing=diagram.drawing and replace(diagram.drawing, elements={}, links=()),
    )


def concession(
    diagram: Diagram, shown: str, settings: Settings, shrunk: float, pixels: float
) -> str:
    """What the way of showing its elements gives up, unless that is just what was asked for."""
    if shown in NUMBERS and (diagram.links or diagram.pins):
        return "zones show numbers, so the links and positions of elements are left out"
    if not _named(diagram):
        return ""
    if shown in NAMES:
        if shrunk > 1:
            return "there are so many names that they are small; try --show counts"
        may_be_boxes = settings.contours != "boxes" and diagram.only_members
        return _SMALL_NAMES if may_be_boxes and pixels < _SMALL else ""
    if settings.show or settings.total:
        return ""
    instead = "they are dots" if shown == "dots" else "each zone shows their number"
    return f"most names of elements would not fit, so {instead}"
