"""CSS in an SVG file: the cascade, and the values of its properties."""

import re
from collections.abc import Iterator, Mapping
from typing import Any
from xml.etree.ElementTree import Element

import cssselect2
import tinycss2
from tinycss2.color4 import parse_color

from eulermotion.io.read.drawings.svg.markup import LINE
from eulermotion.support import limits
from eulermotion.support.names import warn

Paint = tuple[float, ...]  # red, green and blue; nothing for a gradient or a pattern
WHITE: Paint = (1, 1, 1)

# With their initial values.
INHERITED = {
    "fill": "black",
    "fill-opacity": "1",
    "fill-rule": "nonzero",
    "clip-rule": "nonzero",
    "stroke": "none",
    "stroke-opacity": "1",
    "stroke-width": "1",
    "stroke-dasharray": "none",
    "color": "black",
    "visibility": "visible",
    "font-size": "16",
    "font-weight": "normal",
    "text-anchor": "start",
    "dominant-baseline": "auto",
    "direction": "ltr",
}
_PIXELS = {"": 1, "px": 1, "pt": 4 / 3, "pc": 16, "in": 96, "cm": 96 / 2.54, "mm": 96 / 25.4}
_PIXELS |= {"q": 96 / 101.6, "rem": 16}
_EMS = {"em": 1, "ex": 0.5, "ch": 0.5}
_FONT_SIZES = {"xx-small": 9, "x-small": 10, "small": 13, "medium": 16, "large": 18}
_FONT_SIZES |= {"x-large": 24, "xx-large": 32}
_RELATIVE_SIZES = {"smaller": 1 / 1.2, "larger": 1.2}
NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
_LENGTH = re.compile(rf"\s*({NUMBER})([a-zA-Z]*|%)\s*")
_VARIABLE = re.compile(r"var\(\s*(--[\w-]+)\s*(?:,((?:[^()]|\([^()]*\))*))?\)")
_LIGHT = re.compile(r"light-dark\(((?:[^(),]|\([^()]*\))*),.*\)")
_MATCHES = limits.Limit(20_000_000, "style rules times SVG elements")
_LONGEST_VALUE = 100_000  # characters, once variables are filled in
_IDENTITY = ("id", "class", "href", "label", "style")  # attributes that no style sheet can set


def cascade(root: Element) -> None:
    """Turn every style sheet and `style` into plain attributes."""
    matcher, count = cssselect2.Matcher(), 0
    for sheet in root.iter("style"):
        rules = tinycss2.parse_stylesheet("".join(sheet.itertext()), True, True)
        for rule in _on_screen(rules, sheet.attrib[LINE]):
            try:
                selectors = cssselect2.compile_selector_list(rule.prelude)
            except (cssselect2.SelectorError, RecursionError):
                continue  # as a browser does
            declared = _declarations(rule.content)
            for selector in (s for s in selectors if s.pseudo_element is None):
                matcher.add_selector(selector, declared)
                count += 1
    _MATCHES.check(count * sum(1 for _ in root.iter()), root.attrib[LINE])
    # All is matched before any attribute changes.
    wrappers = cssselect2.ElementWrapper.from_xml_root(root).iter_subtree()
    _apply(root, {w.etree_element: matcher.match(w) if count else [] for w in wrappers}, {})


def _on_screen(rules: list[Any], place: str) -> Iterator[Any]:
    for rule in rules:
        if rule.type == "qualified-rule":
            yield rule
        elif rule.type == "at-rule" and rule.lower_at_keyword == "media" and rule.content:
            media = {word.strip() for word in tinycss2.serialize(rule.prelude).lower().split(",")}
            if media & {"all", "screen", "only screen"}:
                inner = tinycss2.parse_rule_list(rule.content, True, True)
                yield from (rule for rule in inner if rule.type == "qualified-rule")
        elif rule.type == "at-rule" and rule.lower_at_keyword == "import":  # noqa: SIM102
            if "font" not in tinycss2.serialize(rule.prelude):
                warn(place, "a style sheet in another file is not read")


def _declarations(content: Any) -> list[tuple[str, str, bool]]:
    found = []
    for item in tinycss2.parse_blocks_contents(content, True, True):
        if item.type != "declaration" or item.lower_name in _IDENTITY:
            continue
        value = tinycss2.serialize(item.value).strip()
        if item.lower_name == "font":
            size = re.search(r"(?<![\w.-])[\d.]+([a-z]+|%)", value)
            weight = re.search(r"\b(bold|[1-9]00)\b(?![a-z%])", value)
            found += [("font-size", size[0], item.important)] if size else []
            found.append(("font-weight", weight[0] if weight else "normal", item.important))
        else:
            value = re.sub(r'path\("(.*)"\)', r"\1", value) if item.lower_name == "d" else value
            name = item.name if item.name.startswith("--") else item.lower_name
            found.append((name, value, item.important))
    return found


def _apply(element: Element, matched: Mapping[Element, list], variables: dict[str, str]) -> None:
    def filled(value: str) -> str:
        value = _VARIABLE.sub(lambda m: variables.get(m[1], m[2] or ""), value)
        return _LIGHT.sub(r"\1", value[:_LONGEST_VALUE]).strip()

    declared = [item for match in matched[element] for item in match[3]]
    declared += _declarations(element.attrib.pop("style")) if "style" in element.attrib else []
    own = {name: value for name, value, _ in sorted(declared, key=lambda item: item[2])}
    for name in [name for name in own if name.startswith("--")]:
        variables = {**variables, name: filled(own.pop(name))}
    for name, value in {**element.attrib, **own}.items():
        if name in own or value.startswith(("var(", "light-dark(")):
            value = filled(value) if "var(" in value or "light-dark(" in value else value
            if value and re.fullmatch(r"[a-z][a-z-]*", name):
                element.set(name, value)
    for child in element:
        _apply(child, matched, variables)


def inherited(parent: Mapping[str, str], element: Element) -> dict[str, str]:
    """The inherited properties of an element, with its font size in user units."""
    own = {name: element.get(name, "").strip() for name in INHERITED}
    own = {name: value for name, value in own.items() if value not in ("", "inherit", "unset")}
    if size := own.get("font-size", "").lower():
        em = float(parent["font-size"])
        named = _FONT_SIZES.get(size) or _RELATIVE_SIZES.get(size, 0) * em
        own["font-size"] = str(named or (length(size, em, em) if _LENGTH.fullmatch(size) else em))
    return {**parent, **own}


def length(text: str, whole: float, em: float) -> float:
    """In user units. `whole` is what 100% is."""
    match = _LENGTH.fullmatch(text[:100])
    units = {**_PIXELS, "%": whole / 100} | {unit: share * em for unit, share in _EMS.items()}
    if not match or match[2].lower() not in units:
        raise ValueError(text)
    return float(match[1]) * units[match[2].lower()]


def opacity(text: str) -> float:
    return length(text, 1, 1) if _LENGTH.fullmatch(text) else 1.0


def paint(properties: Mapping[str, str], kind: str) -> Paint | None:
    """The fill or the stroke, or None if it leaves no mark."""
    value = properties[kind]
    value = properties["color"] if value.lower() == "currentcolor" else value
    if value.lower() == "none" or opacity(properties[f"{kind}-opacity"]) <= 0:
        return None
    color = parse_color(value)
    if color is None or isinstance(color, str):
        return ()
    try:
        channels = color.to("srgb").coordinates
    except NotImplementedError:
        channels = color.coordinates
    return tuple(round(channel or 0, 2) for channel in channels) if color.alpha else None


def is_painted(properties: Mapping[str, str]) -> bool:
    return paint(properties, "fill") is not None or paint(properties, "stroke") is not None
