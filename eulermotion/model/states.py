"""What the diagrams of a sequence say."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

from eulermotion.geometry.arrays import Point
from eulermotion.model.arguments.claims import Claim, Reading
from eulermotion.model.constraints import Constraints
from eulermotion.model.drawing import Drawing, Painted
from eulermotion.model.stories.slides import Story
from eulermotion.model.style import Style
from eulermotion.model.zones import Zone
from eulermotion.support.words import counted, listed

# The least and the most operands of each operator.
OPERANDS: dict[str, tuple[int, int | None]] = {
    "and": (2, None),
    "or": (2, None),
    "not": (1, 1),
    "implies": (2, 2),
    "iff": (2, 2),
    "true": (0, 0),
    "false": (0, 0),
}
# These stand between two pictures of sets. They are no operators, and no input can have them.
BESIDE = "beside"
COMPARISONS = (BESIDE, "=", "≠", "⊆", "⊈")
_MOST_NAMED = 12  # sets in a summary


@dataclass(frozen=True)
class Spider:
    name: str  # unique in its diagram; made up by the reader for an unnamed spider
    habitat: frozenset[Zone]
    named: bool = True
    constant: bool = False  # its name means the same individual in every diagram
    cross: bool = False  # it is drawn as the X of a Venn diagram


@dataclass(frozen=True)
class Diagram:
    """A unitary diagram."""

    contours: tuple[str, ...] = ()  # in the input's order; one in no zone is an empty set
    zones: frozenset[Zone] = frozenset()  # without the outside, which is always there
    shaded: frozenset[Zone] = frozenset()  # may hold the outside
    elements: Mapping[str, Zone] = field(default_factory=dict)
    spiders: tuple[Spider, ...] = ()
    links: tuple[tuple[str, str], ...] = ()  # between elements
    counts: Mapping[Zone, float] = field(default_factory=dict)  # exclusive and positive
    members: Mapping[str, Zone] = field(default_factory=dict)  # those counted, if they are known
    weights: Mapping[str, float] = field(default_factory=dict)  # of `homes`; any counts add them up
    shares: bool = False  # the counts are percentages
    proportional: bool = False  # areas follow the numbers of elements
    free_areas: bool = False  # areas do not follow the counts
    pins: Mapping[str, Point] = field(default_factory=dict)  # where elements must be
    drawing: Drawing | None = None  # given geometry; `zones` and `elements` are read off it
    constraints: Constraints | None = None  # `zones` is unknown until these are solved
    painted: Painted = frozenset()
    words: str = field(default="", compare=False)  # the sentence that it was written as
    claim: Claim | None = field(default=None, compare=False)  # how that was read
    # Where a rule made the step: the panels before that this comes from, its former self first.
    origins: tuple[int, ...] = field(default=(), compare=False)

    @property
    def by_hand(self) -> bool:
        """Whether a person chose the shapes, so that later steps should keep them."""
        return self.drawing is not None and self.constraints is None

    @property
    def only_members(self) -> bool:
        """Whether it says no more than which elements each set has."""
        more = self.links or self.pins or self.drawing or self.spiders or self.shaded
        return bool(self.elements) and not more

    @property
    def homes(self) -> Mapping[str, Zone]:
        """Of its elements, be they shown or counted."""
        return self.elements or self.members

    @property
    def said(self) -> "Diagram":
        """Without what it was made from, and without any geometry that it asks for."""
        return replace(self, pins={}, drawing=None, constraints=None, claim=None, origins=())

    @property
    def empty_sets(self) -> tuple[str, ...]:
        drawn = frozenset().union(*self.zones)
        return tuple(name for name in self.contours if name not in drawn)


@dataclass(frozen=True)
class Formula:
    op: str  # a key of OPERANDS, or one of COMPARISONS
    args: "tuple[Diagram | Formula, ...]" = ()


Content = Diagram | Formula
TRUE, FALSE = Formula("true"), Formula("false")


@dataclass(frozen=True)
class Inference:
    """How a step of a proof stands to the one before, once it has been checked."""

    backward: bool = False
    follows: bool | None = True  # None if that could not be decided
    doubt: str = ""  # a countermodel in words, or why nothing was decided


@dataclass(frozen=True)
class ArgumentText:
    """The argument that a step belongs to, as it is written out beside the diagrams."""

    number: int = 1  # in its lecture; a step of another argument has nothing to do with this one
    title: str = ""  # in a lecture of several
    premises: tuple[str, ...] = ()
    conclusion: str = ""
    current: tuple[int, ...] = ()  # the lines that the step uses; the conclusion is the last
    verdict: str = ""  # a few words, on the steps that end the argument
    valid: bool | None = None  # what the verdict comes to, if it is one or the other
    remarks: tuple[str, ...] = ()  # under the verdict: the form, and any reading that decides it


def argument_number(text: ArgumentText | None) -> int:
    """Steps that name no argument all belong to the first."""
    return text.number if text else 1


@dataclass(frozen=True)
class Step:
    content: Content
    label: str = ""
    caption: str = ""
    rule: str = ""  # that made it from the step before; or that a typed step amounts to
    backward: bool = False  # the step before is a goal, which this one would prove
    inference: Inference | None = None
    argument: ArgumentText | None = None
    recognised: bool = False  # it was typed, and its rule was worked out


@dataclass(frozen=True)
class Argument:
    premises: tuple[Content, ...]
    conclusion: Content | None  # None if it is asked for and there is none
    asked: bool = False  # the conclusion is to be found
    sides: Claim | None = None  # the whole argument, if that is one line about sets in signs
    derived: bool = True  # its steps are inferences, and not pictures of one verdict
    lines: tuple[str, ...] = ()  # as they were typed, with "" for a diagram; the conclusion is last
    possibility: bool = False  # its last line says what may be, and `conclusion` denies that


@dataclass(frozen=True, repr=False)
class States:
    """An ordered series of diagram states."""

    steps: tuple[Step, ...]
    title: str = ""
    style: Style = field(default_factory=Style)
    source: str = field(default="", compare=False)  # the file's name, for messages
    proof: bool = False  # its steps are checked before they are drawn
    argument: bool = False  # it was given as premises and a conclusion
    read_as: str = field(default="", compare=False)  # the shape of its data, in words
    defined: bool = field(default=False, compare=False)  # its sets are conditions on a table
    story: Story | None = None
    sides: Mapping[str, str] = field(default_factory=dict)  # where the input wants some sets
    posed: Argument | None = field(default=None, compare=False)  # what the steps were made from
    reading: Reading = field(default=Reading(), compare=False)
    existential_import: bool = False  # no set is empty
    constants: bool | None = None  # whether spiders' names are, if the input says
    # In a lecture, its arguments and any other runs of steps. Each is checked by itself.
    parts: "tuple[States, ...]" = field(default=(), compare=False)
    worksheet: bool = False  # the parts are shown as exercises, and then as a key

    @property
    def diagrams(self) -> list[Diagram]:
        """Of all the steps."""
        return diagrams_in(self.steps)

    @property
    def arguments(self) -> "list[States]":
        return [part for part in self.parts or (self,) if part.posed]

    def __repr__(self) -> str:
        return f"<States: {summary(self)}>"


def summary(states: States) -> str:
    """Such as "12 steps, 4 sets, 38 elements, read as one column for each set"."""
    diagrams = states.diagrams
    sets = dict.fromkeys(name for diagram in diagrams for name in diagram.contours)
    elements = set().union(*(diagram.elements for diagram in diagrams))
    parts = [counted(len(states.arguments), "argument")] if states.parts else []
    parts += [counted(len(states.steps), "step"), counted(len(sets), "set")]
    if (
        sets and ".svg" in states.source.lower()
    ):  # which shapes are sets, and their names, is a guess
        parts[-1] += f" ({listed([*sets], _MOST_NAMED)})"
    if elements:
        parts.append(counted(len(elements), "element"))
    return ", ".join(parts + ([f"read as {states.read_as}"] if states.read_as else []))


def amounts(diagram: Diagram) -> Mapping[Zone, float]:
    """What the areas of the zones should follow, if anything."""
    if diagram.free_areas:
        return {}
    counted = Counter(diagram.elements.values()) if diagram.proportional else None
    return {zone: amount for zone, amount in (counted or diagram.counts).items() if zone}


def diagrams_of(content: Content) -> list[Diagram]:
    """The unitary diagrams of a step, left to right."""
    if isinstance(content, Diagram):
        return [content]
    return [diagram for arg in content.args for diagram in diagrams_of(arg)]


def diagrams_in(steps: Iterable[Step]) -> list[Diagram]:
    return [diagram for step in steps for diagram in diagrams_of(step.content)]


def with_diagrams(content: Content, diagrams: Iterable[Diagram]) -> Content:
    """The same formula of other diagrams, left to right."""
    diagrams = iter(diagrams)
    if isinstance(content, Diagram):
        return next(diagrams)
    return Formula(content.op, tuple(with_diagrams(arg, diagrams) for arg in content.args))


def operands(formula: Formula) -> list[Content]:
    """The operands, with a nested conjunction or disjunction of the same kind spliced in."""
    found: list[Content] = []
    for arg in formula.args:
        if isinstance(arg, Formula) and arg.op == formula.op and arg.op in ("and", "or"):
            found += operands(arg)
        else:
            found.append(arg)
    return found


def place_of(states: States, step: int) -> str:
    """For a message."""
    label = states.steps[step].label
    source = f"{states.source}: " if states.source else ""
    return f"{source}step {step + 1}" + (f" ({label})" if label else "")


def is_logical(content: Content) -> bool:
    """Whether it uses notation that only spider diagrams have."""
    return isinstance(content, Formula) or bool(content.spiders or content.shaded or content.words)
