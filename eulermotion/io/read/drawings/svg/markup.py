"""An SVG file's XML, with namespaces dropped, and bounded in size."""

import re
from pathlib import Path
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from eulermotion.io.read.text_files import read_bytes, read_text
from eulermotion.support import limits
from eulermotion.support.errors import InputError
from eulermotion.support.names import quoted

LINE = "data-line"
REMARK = "data-remark"  # the comments in an element

_ELEMENTS = limits.Limit(50_000, "SVG elements, clones expanded")
_DEPTH = limits.Limit(100, "levels of nesting in an SVG file")
_PATH_DATA = limits.Limit(4_000_000, "characters of path data, clones expanded")
_DECLARED = re.compile(rb"""<\?xml[^>]*encoding=["'](?!utf)([\w.-]+)""", re.IGNORECASE)


def markup_of(path: Path, encoding: str | None) -> Element:
    declared = _DECLARED.match(read_bytes(path))
    text = read_text(path, encoding or (declared[1].decode() if declared else None))
    root = _parsed(text, str(path))
    if root.tag != "svg":
        raise InputError(f"{path}: the outermost element is {quoted(root.tag)}, not svg")
    _weigh(root, by_id(root), [], [0, 0])
    return root


def by_id(root: Element) -> dict[str, Element]:
    return {e.attrib["id"]: e for e in reversed(list(root.iter())) if "id" in e.attrib}


def _parsed(text: str, source: str) -> Element:
    builder, parser = TreeBuilder(), expat.ParserCreate()
    opened: list[Element] = []
    count = 0
    skipped = text[: len(text) - len(text.lstrip())].count("\n")

    def place() -> str:
        return f"{source}, line {parser.CurrentLineNumber + skipped}"

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal count
        count += 1
        _ELEMENTS.check(count, place())
        plain = {k.rpartition(":")[2]: v for k, v in attributes.items() if "xmlns" not in k}
        opened.append(builder.start(tag.rpartition(":")[2], {**plain, LINE: place()}))

    def end(tag: str) -> None:
        opened.pop()
        builder.end(tag.rpartition(":")[2])

    def refuse(name: str, *_: object) -> None:
        raise InputError(
            f"{place()}: XML entities such as {quoted(name)} are not read; save it as plain SVG"
        )

    def declare(name: str, _: bool, value: str | None, *rest: object) -> None:
        """Illustrator abbreviates namespaces and styles like this."""
        plain = value is not None and not re.search("[&<%]", value)
        if not plain or len(value or "") * references > _PATH_DATA.most:
            refuse(name)

    def remark(comment: str) -> None:
        if opened:
            remarks = f"{opened[-1].get(REMARK, '')} {comment.strip()}"
            opened[-1].set(REMARK, remarks[: limits.TEXT.most])

    references = text.count("&")
    parser.CommentHandler = remark
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = builder.data
    parser.EntityDeclHandler, parser.SkippedEntityHandler = declare, refuse
    try:
        parser.Parse(text.lstrip(), True)
    except expat.ExpatError as error:
        where = f"line {error.lineno + skipped}, column {error.offset + 1}"
        raise InputError(f"{source}, {where}: bad XML: {expat.ErrorString(error.code)}") from None
    return builder.close()


def _weigh(element: Element, ids: dict, trail: list[Element], totals: list[int]) -> None:
    """Refuse clones that never end, or that would expand beyond the limits."""
    place = element.attrib[LINE]
    if element in trail:
        raise InputError(f"{place}: this element is a clone of itself")
    totals[0] += 1
    totals[1] += len(element.get("d", "")) + len(element.get("points", ""))
    _ELEMENTS.check(totals[0], place)
    _PATH_DATA.check(totals[1], place)
    _DEPTH.check(len(trail) + 1, place)
    children = list(element)
    if element.tag == "use":
        target = element.get("href", "")
        if not target.startswith("#") or target[1:] not in ids:
            cause = f"the clone's original, {quoted(target)}, is not in this file"
            raise InputError(f"{place}: {cause}")
        children.append(ids[target[1:]])
    for child in children:
        _weigh(child, ids, [*trail, element], totals)
