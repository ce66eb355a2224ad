"""The text of a Venn diagram for Mermaid."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from eulermotion.io.options.kinds import read_color
from eulermotion.io.read.states.counts import possible_zones, step_of_areas
from eulermotion.io.read.values import Origin, Value
from eulermotion.model.states import Diagram, States, Step
from eulermotion.model.style import Style
from eulermotion.model.zones import Zone
from eulermotion.support import limits
from eulermotion.support.errors import InputError
from eulermotion.support.names import quoted, suggestion, tidy, warn
from eulermotion.support.words import listed

# Before the keyword there may be comments, a Markdown fence and front matter.
_OPENING = re.compile(
    r"(?:\s*+(?:%%\{(?s:.*?)\}%%|%%.*|```.*|---(?P<front>(?s:.*?))\n\s*---))*+\s*+venn-beta(?!\S)",
    re.I,
)
_FRONT_TITLE = re.compile(r"^ *title:(.*)", re.M)
_ID = r'(?:"[^"]*+"|[\w.+-]++)'
_IDS = rf"(?P<ids>{_ID}(?:\s*+,\s*+{_ID})*+)"
_LABEL = r'(?:\[(?P<label>"[^"]*+"|[^]"]*+)\])?'
_STATEMENTS = {
    "title": r"(?P<label>.+)",
    "set": rf"(?P<ids>{_ID})\s*+{_LABEL}\s*+(?::(?P<size>.+))?",
    "union": rf"{_IDS}\s*+{_LABEL}\s*+(?::(?P<size>.+))?",
    "text": rf"(?:{_IDS}\s++)?(?P<id>{_ID})\s*+{_LABEL}",
    "style": rf"{_IDS}\s++(?P<styles>.+)",
}
_CODE = re.compile(r'(?:"[^"]*"|(?!%%).)*')  # a line without its comment
_STYLE = re.compile(r"([\w-]+)\s*:((?:\([^)]*\)|[^,;])+)")


def is_mermaid(text: str) -> bool:
    return bool(_OPENING.match(text))


def read_mermaid(text: str, source: str) -> States:
    if not (opening := _OPENING.match(text)):
        raise InputError(f'{source}: this is no Venn diagram, which starts with "venn-beta"')
    title = _FRONT_TITLE.search(opening["front"] or "")
    venn = _Venn(Value(title and _unquoted(title[1]), Origin(source)).text())
    first = opening[0].count("\n") + 1
    for keyword, parts, line in _statements(text[opening.end() :], source, first):
        venn.add(keyword, parts, line)
    if not venn.names:
        raise InputError(f"{source}: there are no sets")
    step = venn.step()
    if venn.unused:
        warn(source, f"not drawn: {listed([*venn.unused])}")
    style = Style(colors=venn.colors)
    return States((step,), venn.title, style, source, read_as="a Venn diagram of Mermaid")


def _statements(text: str, source: str, first: int) -> Iterator[tuple[str, dict[str, str], Value]]:
    for number, raw in enumerate(text.partition("\n```")[0].split("\n"), first):
        line = Value(raw, Origin(f"{source}, line {number}"))
        if code := _CODE.findall(line.text())[0].strip():
            word, _, rest = code.partition(" ")
            keyword = Value(word, line.origin).choice(_STATEMENTS, "statement")
            if not (found := re.fullmatch(_STATEMENTS[keyword], rest.strip())):
                raise line.expected('a line such as set A["Label"]:20, union A,B or text T')
            yield keyword, found.groupdict(""), line


def _unquoted(text: str) -> str:
    return tidy(re.sub(r"<br */?>", " ", text.strip().strip('"')))


@dataclass
class _Venn:
    """What the statements so far have said."""

    title: str
    names: dict[str, str] = field(default_factory=dict)  # of the sets, by their ids
    sizes: dict[Zone, Value] = field(default_factory=dict)  # of every set and union; some blank
    labels: dict[Zone, str] = field(default_factory=dict)  # of unions
    texts: dict[str, Zone] = field(default_factory=dict)
    colors: dict[str, str] = field(default_factory=dict)
    unused: dict[str, None] = field(default_factory=dict)

    def add(self, keyword: str, parts: dict[str, str], line: Value) -> None:
        ids = [*map(_unquoted, re.findall(_ID, parts.get("ids", "")))]
        label = _unquoted(parts.get("label", ""))
        if keyword == "title":
            self.title = label
        elif keyword == "style":
            self._style(ids, parts["styles"], line)
        elif keyword == "text":
            home = self._zone(ids, line) if ids else next(reversed(self.sizes), Zone())
            self._place(label or _unquoted(parts["id"]), home, line)
        else:
            if keyword == "set":
                self.names.setdefault(ids[0], Value(label or ids[0], line.origin).name())
                line.within(limits.SETS, len(self.names))
            if (zone := self._zone(ids, line)) in self.sizes:
                raise line.error(f"{quoted(' & '.join(sorted(zone)))} is given twice")
            self.sizes[zone] = Value(parts["size"], line.origin)
            line.within(limits.ZONES, len(self.sizes))
            if keyword == "union" and label:
                self.labels[zone] = label

    def _zone(self, ids: list[str], line: Value) -> Zone:
        for name in ids:
            if name not in self.names:
                raise line.error(f"there is no set {quoted(name)}{suggestion(name, self.names)}")
        return Zone(map(self.names.__getitem__, ids))

    def _place(self, text: str, zone: Zone, line: Value) -> None:
        if self.texts.setdefault(Value(text, line.origin).name(), zone) != zone:
            raise line.error(f"{quoted(text)} is written in two zones; an element is in one")

    def _style(self, ids: list[str], styles: str, line: Value) -> None:
        for key, value in _STYLE.findall(styles):
            if key == "fill" and all(name in self.names for name in ids):
                color = read_color(Value(_without_alpha(value), line.origin))
                self.colors[" & ".join(sorted(self._zone(ids, line)))] = color
            else:
                self.unused[f"the style {quoted(key)}"] = None

    def step(self) -> Step:
        """Of counts if everything has a size and there are no texts, or else of zones."""
        sets, sizes = tuple(self.names.values()), self.sizes
        if all(size.raw for size in sizes.values()) and not self.texts:
            self.unused |= {"the labels of overlaps": None} if self.labels else {}
            return step_of_areas(sets, sizes)
        if any(size.raw for size in sizes.values()):
            self.unused["the sizes"] = None
        for zone, label in self.labels.items():
            self._place(label, zone, sizes[zone])
        empty = [zone for zone, size in sizes.items() if size.raw and not size.number()]
        possible = possible_zones(sets, (zone for zone in sizes if zone not in empty), empty)
        zones = {*possible, *filter(None, self.texts.values())}
        return Step(Diagram(sets, frozenset(zones), elements=dict(sorted(self.texts.items()))))


def _without_alpha(color: str) -> str:
    """Fills are made translucent here anyway."""
    return re.sub(r"rgba(\(.*),.*\)", r"rgb\1)", color)
