"""Laid-out steps, and the frames between them."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from eulermotion.geometry.arrays import Box, Point
from eulermotion.geometry.boxes import box_at, grown, joined, scaled, shifted, size_of
from eulermotion.model.constraints import Constraints
from eulermotion.model.drawing import Drawing, SetName, Text
from eulermotion.model.settings import Settings
from eulermotion.model.states import ArgumentText, Diagram, Formula, Inference
from eulermotion.model.stories.cues import Cue
from eulermotion.model.stories.slides import Story
from eulermotion.model.style import Style
from eulermotion.model.zones import OUTSIDE, Zone, ordered

# One part of a drawing: ("contour", name), ("zone", zone), ("shading", zone),
# ("element", name), ("spider", name), ("foot", (name, index)), ("leg", (name, index)),
# ("link", (name, name)), ("tally", zone), ("empty", name) or ("name", name).
# Of a whole panel, by its id: ("panel", id), ("words", id), and ("source", id) for one that a step
# draws on. What a step erased is ("erased", name) or ("erased spider", name).
# An element that is about to fade is struck out as ("leaver", name), and so is a part of a proof
# as ("struck", part).
Part = tuple[str, Hashable]

FLYING_OVER = 3.0  # the height of a card that has no true route

_COLUMN = 0.3
_MOST_SAMPLED = 48
_FRAME_GAP = 0.035  # of the shorter side


@dataclass(frozen=True)
class Words:
    """What is written under a panel's rectangle."""

    text: str
    em: float
    room: float  # the height that is kept for it


@dataclass(frozen=True)
class Card:
    """Movers on their way together, in front of all else."""

    names: tuple[str, ...]
    joins: tuple[str, ...]
    leaves: tuple[str, ...]
    opacity: float  # of its paper; at 1 the names are lifted, and at 0 they only slide
    height: float  # 0 while it waits, and 1 in flight, when it has its tag
    number: Text | None = None  # in place of names that are only counted


@dataclass(frozen=True)
class Look:
    """How a panel appears in one frame."""

    opacity: float = 1.0
    fades: Mapping[Part, float] = field(default_factory=dict)  # opacity; 1 if absent
    emphasis: Mapping[Part, float] = field(default_factory=dict)  # 0 to 1; 0 if absent
    cards: tuple[Card, ...] = ()  # between key frames, from the back to the front
    height: float = 0.0  # between key frames: 1 while it is lifted over other panels
    # These two are made for an output, and are never stored.
    hidden: frozenset[str] = frozenset()  # the sets of its step that a slide holds back
    abridged: bool = False  # in a strip, its words stand in its place


@dataclass(frozen=True)
class Edits:
    """What a person has fixed, in the input or in the editor."""

    pinned: frozenset[Part] = frozenset()  # what does not give way in the editor
    by_hand: bool = False  # they chose the shapes, so later steps should keep them
    constraints: Constraints | None = None  # with the circles as they are drawn


@dataclass(frozen=True, eq=False)
class Panel:
    """One diagram in one frame: what it says, and how it is drawn."""

    id: str  # kept for as long as this is the same diagram changing
    diagram: Diagram  # between key frames, that of the nearer one
    drawing: Drawing
    box: Box | None = None  # the bounding rectangle, where one is drawn
    sources: tuple[str, ...] = ()  # the step before's panels that this one copies or combines
    concessions: tuple[str, ...] = ()  # what the layout gave up, in words
    area_error: float | None = None  # where areas follow counts
    names: Mapping[str, SetName] = field(default_factory=dict)  # by set
    zone_names: Mapping[Zone, SetName] = field(default_factory=dict)  # a foot is in the zone
    words: Words | None = None
    look: Look = Look()
    edits: Edits = Edits()

    def with_look(self, **changes: Any) -> "Panel":
        return replace(self, look=replace(self.look, **changes))

    def with_edits(self, **changes: Any) -> "Panel":
        return replace(self, edits=replace(self.edits, **changes))

    @property
    def zones(self) -> frozenset[Zone]:
        """Those on view, apart from margins and the outside."""
        return (self.diagram.zones | self.drawing.shaded) - {OUTSIDE}

    @property
    def extent(self) -> Box | None:
        """Round the rectangle and the words under it, or else round the drawing."""
        if self.box and self.words:
            return *self.box[:3], self.box[3] + self.words.room
        return self.box or self.drawing.bounds()

    def moved(self, shift: Point, scale: float = 1.0) -> "Panel":
        """The same panel scaled about the origin, and then shifted."""
        circles = self.edits.constraints
        return replace(
            self,
            drawing=self.drawing.moved(shift, scale),
            box=self.box and shifted(scaled(self.box, scale), shift),
            names={name: placed.moved(shift, scale) for name, placed in self.names.items()},
            zone_names={z: placed.moved(shift, scale) for z, placed in self.zone_names.items()},
            words=self.words
            and Words(self.words.text, self.words.em * scale, self.words.room * scale),
            edits=replace(self.edits, constraints=circles and circles.moved(shift, scale)),
        )


@dataclass(frozen=True)
class Sign:
    """An operator or a constant of a formula."""

    id: str
    op: str
    at: Point
    size: float  # its height
    opacity: float = 1.0
    emphasis: float = 0.0


@dataclass(frozen=True)
class Group:
    """The brackets round a compound operand."""

    id: str
    box: Box
    opacity: float = 1.0


@dataclass(frozen=True, eq=False)
class Frame:
    step: int
    t: float  # 0 in a key frame; otherwise the share of playing time towards the next step
    panels: tuple[Panel, ...]
    signs: tuple[Sign, ...] = ()
    groups: tuple[Group, ...] = ()
    label: str = ""
    caption: str = ""  # as the input gave it
    inference: Inference | None = None  # in a proof, how it stands to the step before
    travel: float = 0.0  # between key frames, how far panels have got on their way, from 0 to 1
    formula: Formula | None = None  # of a key frame with signs: blank diagrams stand for its panels
    announced: float = 0.0  # between key frames, how far the headings have changed, from 0 to 1
    argument: ArgumentText | None = None  # of a key frame


@dataclass(frozen=True, eq=False)
class Told:
    """What the key frame of a slide was made from."""

    whole: Frame  # its step, as that was laid out
    since: Frame | None  # the step that its changes are told from, with the same sets hidden
    cue: Cue
    silent: bool = False  # it is to have no caption, not even an automatic one


@dataclass(frozen=True, eq=False)
class KeyFrames:
    """The key frames of a whole sequence: all that a layout file stores."""

    frames: tuple[Frame, ...]
    title: str = ""
    style: Style = field(default_factory=Style)
    text_size: float = 1.0  # the font size of element labels, in canvas units
    named_for: Style | None = None  # the style that the names of sets were placed in
    settings: Settings = Settings()  # that further steps are laid out with
    color_slots: Mapping[str, int] = field(default_factory=dict)  # in the palette, if they are kept
    story: Story | None = None  # that goes with the steps
    # These two are made for an output, and are never stored.
    slides: tuple[Told, ...] = ()  # if the frames are a story's slides, one for each
    timeline: tuple[tuple[str, float], ...] = ()  # each step's label, and its place from 0 to 1

    @property
    def panels(self) -> list[Panel]:
        """Of all the steps."""
        return [panel for key in self.frames for panel in key.panels]


def followable(key_frames: KeyFrames, counted: bool = False) -> dict[str, dict[str, str]]:
    """The sets, elements and spiders that are drawn, each with the name that a reader sees.

    Elements that are only `counted` can be followed too, as they are then named.
    """
    found: dict[str, dict[str, str]] = {"set": {}, "element": {}, "spider": {}}
    for panel in key_frames.panels:
        drawing = panel.drawing
        found["element"] |= {name: name for name in (panel.diagram.members if counted else ())}
        found["set"] |= {name: key_frames.style.names.get(name, name) for name in drawing.contours}
        found["element"] |= {name: name for name, m in drawing.elements.items() if any(m.size)}
        found["spider"] |= {name: name for name in drawing.spiders}
    return found


def parts_of(panel: Panel) -> list[Part]:
    """What a person can move and pin."""
    drawing = panel.drawing
    return [
        *(("contour", name) for name, rings in drawing.contours.items() if rings),
        *(("name", name) for name, placed in panel.names.items() if placed.foot),
        *(("element", name) for name, mark in drawing.elements.items() if any(mark.size)),
        *(("tally", zone) for zone in ordered(drawing.tallies)),
        *(("foot", (name, k)) for name, s in drawing.spiders.items() for k in range(len(s.feet))),
    ]


def looks_logical(key_frames: KeyFrames) -> bool:
    """Whether shading is notation in this sequence, so that nothing else may fill a zone."""

    def is_logical(panel: Panel) -> bool:
        # In a picture of data, shading may only mark a zone that could not be left out.
        said = panel.diagram
        data = (said.elements or said.counts) and not said.shaded
        return bool(panel.box or (panel.drawing.shaded and not data))

    return any(is_logical(panel) for panel in key_frames.panels)


def sampled_drawings(key_frames: KeyFrames) -> list[Drawing]:
    """Enough of a sequence's drawings, evenly spaced and with the last, to judge its look."""

    def look(drawing: Drawing) -> tuple:
        """By value, as steps that share a drawing each have their own once read from a file."""
        rings = ((name, *(r.tobytes() for r in own)) for name, own in drawing.contours.items())
        return *rings, *drawing.elements.items(), *drawing.spiders.items(), drawing.shaded

    distinct = dict.fromkeys(p.drawing for p in key_frames.panels)
    drawings = list({look(drawing): drawing for drawing in distinct}.values())
    return drawings[:: -1 - len(drawings) // _MOST_SAMPLED]


def bounds_of(frames: Iterable[Frame], names: bool = True) -> Box | None:
    """The box round everything that these frames draw, or None if they draw nothing."""
    boxes: list[Box | None] = []
    framed = False
    for frame in frames:
        framed |= names and any(map(is_framed, frame.panels))
        boxes += [panel.extent for panel in frame.panels]
        placed = (n for p in frame.panels for n in (*p.names.values(), *p.zone_names.values()))
        boxes += [box_at(name.at, name.padded) for name in placed if names]
        boxes += [group.box for group in frame.groups]
        boxes += [box_at(sign.at, (sign.size, sign.size)) for sign in frame.signs]
    bounds = joined(filter(None, boxes))
    return grown(bounds, _FRAME_GAP * min(size_of(bounds))) if bounds and framed else bounds


def is_framed(panel: Panel) -> bool:
    """A number for the outside needs a frame, which goes round the whole sequence."""
    return panel.box is None and OUTSIDE in panel.drawing.tallies


def counterpart(panel: Panel, earlier: Frame) -> Panel | None:
    """The panel of the step before that this one continues, or else copies."""
    by_id = {other.id: other for other in earlier.panels}
    return next((by_id[id] for id in (panel.id, *panel.sources) if id in by_id), None)


def opens_argument(key: Frame, before: Frame) -> bool:
    """Whether it begins another argument of a lecture."""
    return bool(key.argument and before.argument and key.argument.number != before.argument.number)


def is_in_words(argument: ArgumentText | None) -> bool:
    return bool(argument and (argument.conclusion or any(argument.premises)))


def column_share(arguments: Iterable[ArgumentText | None]) -> float:
    """Of a picture, that is kept for writing these out."""
    return _COLUMN * any(own and (own.title or is_in_words(own)) for own in arguments)
