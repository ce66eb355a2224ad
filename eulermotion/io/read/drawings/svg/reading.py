"""An Euler diagram in an SVG file: which shapes are sets, which are elements, and their names."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from xml.etree.ElementTree import Element

import shapely

from eulermotion.geometry.arrays import Ring
from eulermotion.io.read.drawings.checks import diagram_from
from eulermotion.io.read.drawings.svg.doubts import doubt_numbers, doubt_sets
from eulermotion.io.read.drawings.svg.figures import Figure, Picture, picture_of
from eulermotion.io.read.drawings.svg.markup import markup_of
from eulermotion.io.read.drawings.svg.names import NUMBER, name_contours, name_dots, read_legend
from eulermotion.io.read.drawings.svg.patches import rebuilt
from eulermotion.io.read.drawings.svg.rendering import Rendering
from eulermotion.io.read.drawings.svg.shapes import CLOSE_IT, covers, encloses_all, sort_shapes
from eulermotion.io.read.drawings.svg.styles import WHITE, cascade
from eulermotion.io.read.drawings.svg.text import Words
from eulermotion.model.drawing import Mark
from eulermotion.model.states import Diagram
from eulermotion.model.zones import ordered
from eulermotion.support import limits
from eulermotion.support.errors import InputError
from eulermotion.support.names import quoted, warn


def read_svg(path: str | Path, encoding: str | None = None) -> Diagram:
    source, root = str(path), markup_of(Path(path), encoding)
    cascade(root)
    found = picture_of(root, source)
    named = {words.marks.get("data-set") for words in found.texts} - {None}
    marks = (figure.marks for figure in found.figures)
    ours = any("data-decoration" in own or own.get("data-set") in named for own in marks)
    diagram = _marked(root, found) if ours else _unmarked(root, found)
    found.warn(diagram.contours)
    return diagram


def _unmarked(root: Element, found: Picture) -> Diagram:
    sort_shapes(found)
    source, rendering = found.source, Rendering(root, found)
    hidden = [shape for shape in found.contours if rendering.is_hidden(shape)]
    found.contours = [shape for shape in found.contours if shape not in hidden]
    unseen = [s for s in hidden if s.paints != {WHITE}]
    found.doubt(unseen, "a shape that does not show was left out", "give it a stroke, on top")
    stated = {shape.name for shape in found.contours}
    read_legend(found)
    shapes, found.contours = found.contours, rebuilt(found.contours, found.diagonal)
    creator = root.findtext("metadata//title") or ""
    plotted = shapes is not found.contours or "Matplotlib" in creator
    if not found.contours:
        advice = f"; {CLOSE_IT}" if found.lines else ""
        raise InputError(f"{source}: it shows no closed shape large enough to be a set{advice}")
    limits.SETS.check(len(found.contours), source)
    found.doubt(found.lines, "an open line was left out", CLOSE_IT)
    covered = [s for s in found.contours if s in shapes and rendering.is_partly_hidden(s)]
    found.doubt(covered, "a shape is partly hidden, and is read whole", "check its overlaps")
    rendering.warn_of_unread(found.figures, source)
    name_dots(found)
    name_contours(found)
    elements = _elements(found)
    _drop_frame(found)
    diagram = diagram_from(_sets(found.contours, source), elements, source)
    doubt_sets(found, stated)
    if not found.dots and (counted := _with_counts(diagram, plotted)):
        return counted
    doubt_numbers(found)
    return diagram


def _marked(root: Element, picture: Picture) -> Diagram:
    """One of our own pictures, whose parts say what they are."""
    figures = [f for f in picture.figures if f.rings and "data-decoration" not in f.marks]
    parts = [figure for figure in figures if "data-set" in figure.marks]
    lines = Counter(figure.marks["data-set"] for figure in parts if figure.fill is None)
    logical = any("data-spider" in figure.marks for figure in figures)
    description = root.findtext("desc") or ""
    shaded, several = " Shaded: " in description, "Diagram 2: " in description
    if not lines or max(lines.values()) > 1 or logical or shaded or several:
        cause = "only one diagram, without spiders or shading, can be read back from a picture"
        raise InputError(f"{picture.source}: {cause}; use its states file or its layout file")
    # Lines that run together are drawn side by side, so a fill is truer.
    contours = {f.marks["data-set"]: f for f in sorted(parts, key=lambda f: f.fill is not None)}
    outlines = {name: contours[name].rings for name in lines}
    diagram = diagram_from(outlines, _marked_elements(figures, picture.texts), picture.source)
    # The background, the frame and the straight leader lines are ours, but have no marks.
    everything = shapely.union_all([figure.area for figure in contours.values()])
    bare = [f for f in picture.figures if not f.marks and not covers(f, picture.page)]
    frames = [f for f in bare if f.rings and f.box.contains(everything) and f.is_box]
    added = [f for f in bare if f not in frames and max(map(len, f.lines)) > 2]
    everything = shapely.union_all([everything, *(frame.box for frame in frames)])
    picture.doubt(
        [figure for figure in added if everything.intersects(figure.box)],
        "a shape without a mark was left out",
        "give it a data-set or a data-element, as the others have",
    )
    if texts := [w for w in picture.texts if not w.marks and everything.contains(w.centre)]:
        # The count outside reads "40 in neither set".
        numbers = _marks([(words.text.partition(" in ")[0], words.centre) for words in texts])
        counted = _with_counts(diagram_from(outlines, numbers, picture.source), plotted=True)
        if counted and not diagram.elements:
            diagram = counted
        else:
            cause = "numbers or words in the zones were left out"
            picture.doubt_texts(texts, cause, "use the states file or the layout file")
    named = dict.fromkeys(w.marks["data-set"] for w in picture.texts if "data-set" in w.marks)
    return replace(diagram, contours=tuple({**lines, **named}))


def _marked_elements(figures: list[Figure], texts: list[Words]) -> dict[str, Mark]:
    """Each is at its dot, or else in the middle of its text."""
    boxes: dict[str, list[shapely.Geometry]] = {}
    for words in texts:
        if (name := words.marks.get("data-element")) is not None:
            boxes.setdefault(name, []).append(words.box)
    places = {name: shapely.union_all(own).envelope.centroid for name, own in boxes.items()}
    dots = (figure for figure in figures if "data-element" in figure.marks)
    places |= {dot.marks["data-element"]: dot.area.centroid for dot in dots}
    return {n: Mark((at.x, at.y), lines=(n,) if n in boxes else ()) for n, at in places.items()}


def _drop_frame(found: Picture) -> None:
    """A box round everything that nothing names is the universe."""
    frame = max(found.contours, key=lambda shape: shape.area.area)
    all_boxes = all(shape.is_box for shape in found.contours)
    if not frame.name and not all_boxes and encloses_all(frame, found.contours):
        found.contours.remove(frame)


def _sets(contours: list[Figure], source: str) -> dict[str, tuple[Ring, ...]]:
    """The unnamed are numbered, and so are those whose name is taken."""
    uses = Counter(shape.name for shape in contours)
    numbers = (str(n) for n in range(1, 2 * len(contours) + 1) if str(n) not in uses)
    for name in [name for name, count in uses.items() if name and count > 1][:1]:
        advice = "for one set in pieces, combine them into one path"
        warn(source, f"several shapes are called {quoted(name)}, and are kept apart; {advice}")
    names = _unique(shape.name or next(numbers) for shape in contours)
    return {name: shape.rings for name, shape in zip(names, contours, strict=True)}


def _unique(labels: Iterable[str | None]) -> list[str]:
    """Dots with no label are "dot 1" and so on."""
    names: dict[str, None] = {}
    counts: Counter[str] = Counter()
    for label in labels:
        name = label
        while name is None or name in names:
            counts[label or "dot"] += 1
            name = f"{label or 'dot'} {counts[label or 'dot'] + bool(label)}"
        names[name] = None
    return list(names)


def _elements(found: Picture) -> dict[str, Mark]:
    """The dots, and the remaining texts that stand inside a contour or the frame."""
    everything = shapely.union_all([shape.area for shape in found.contours])
    found.doubt_texts(
        [words for words in found.texts if not everything.contains(words.centre)],
        "text that names nothing was left out",
        "put it in a set, or by an unnamed set or dot",
    )
    found.texts = [words for words in found.texts if everything.contains(words.centre)]
    dots = [(dot.name, dot.area.centroid) for dot in found.dots]
    return _marks(dots + [(words.text, words.centre) for words in found.texts])


def _marks(marks: list[tuple[str | None, shapely.Point]]) -> dict[str, Mark]:
    return {
        name: Mark((centre.x, centre.y), lines=(label,) if label else ())
        for name, (label, centre) in zip(_unique(label for label, _ in marks), marks, strict=True)
    }


def _with_counts(diagram: Diagram, plotted: bool) -> Diagram | None:
    """One number in each zone is its count, if a program drew it or it cannot be a name."""
    assert diagram.drawing is not None
    marks = diagram.drawing.elements
    texts = {zone: " ".join(marks[name].lines) for name, zone in diagram.elements.items()}
    one_each = len(texts) == len(marks) > 1 and texts.keys() >= diagram.zones
    if not one_each or not all(map(NUMBER.fullmatch, texts.values())):
        return None
    shares = {"%" in text for text in texts.values()}
    if len(shares) > 1 or not (plotted or True in shares or len({*texts.values()}) < len(texts)):
        return None
    counts = {zone: float(texts[zone].strip("(%) ").replace(",", "")) for zone in ordered(texts)}
    return replace(
        diagram,
        elements={},
        counts={zone: count for zone, count in counts.items() if count},
        shares=True in shares,
        drawing=replace(diagram.drawing, elements={}),
    )
