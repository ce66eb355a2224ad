"""Builders of the files that the readers' tests use."""

import io
import struct
import zipfile

import openpyxl
import pytest

from eulermotion.io.read.reading import read
from eulermotion.support.errors import InputError


def zones(text):
    """zones("A AB -") is {A}, {A, B} and the outside."""
    return frozenset(frozenset(word.strip("-")) for word in text.split())


def saved(folder, name, content):
    path = folder / name
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def refusal(path, **options):
    with pytest.raises(InputError) as caught:
        read(path, **options)
    assert str(caught.value).startswith(str(path))
    return str(caught.value)


def workbook(rows, edit=lambda sheet: None):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    edit(book.active)
    book.save(file := io.BytesIO())
    return file.getvalue()


def repacked(data, part, change, compression=zipfile.ZIP_DEFLATED):
    """The archive with one part changed."""
    with (
        zipfile.ZipFile(io.BytesIO(data)) as old,
        zipfile.ZipFile(file := io.BytesIO(), "w", compression) as new,
    ):
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name == part else old.read(name))
    return file.getvalue()


class Java:
    """An object to serialise. `contents` is what a collection writes after its fields."""

    def __init__(self, kind, contents=None, constant=None, **fields):
        self.kind, self.contents, self.constant, self.fields = kind, contents, constant, fields


def utf(text):
    return struct.pack(">H", len(text.encode())) + text.encode()


def serialised(root):
    handles = {}

    def numbered(key=None):
        handles[key or object()] = 0x7E0000 + len(handles)

    def description(item):
        if item.kind in handles:
            return struct.pack(">BI", 0x71, handles[item.kind])
        numbered(item.kind)
        flags = 2 if item.contents is None else 3
        data = b"\x72" + utf(item.kind) + struct.pack(">QBH", 1, flags, len(item.fields))
        data += b"".join(b"L" + utf(name) + value("Ljava/lang/Object;") for name in item.fields)
        return data + b"\x78\x70"

    def value(item):
        if item is None:
            return b"\x70"
        if isinstance(item, str):
            numbered()
            return b"\x74" + utf(item)
        if item in handles:
            return struct.pack(">BI", 0x71, handles[item])
        data = (b"\x7e" if item.constant else b"\x73") + description(item)
        numbered(item)
        data += b"".join(map(value, [item.constant] if item.constant else item.fields.values()))
        if item.contents is not None:
            data += b"\x77\x04" + struct.pack(">I", len(item.contents))
            data += b"".join(map(value, item.contents)) + b"\x78"
        return data

    return b"\xac\xed\x00\x05" + value(root)


def java_list(*items):
    return Java("java.util.ArrayList", list(items))


def java_set(items):
    return Java("java.util.TreeSet", [None, *items])


def java_primary(contours, shaded="", present="", **habitats):
    def region(text):
        sides = [(word.strip("-"), sorted(set(contours) - set(word))) for word in text.split()]
        return java_set(
            Java("speedith.core.lang.Zone", inContours=java_set(a), outContours=java_set(b))
            for a, b in sides
        )

    entries = []
    for name, habitat in habitats.items():
        view = Java("java.util.Collections$UnmodifiableSortedSet", c=region(habitat))
        entries += [name, Java("speedith.core.lang.Region", zones=view)]
    return Java(
        "speedith.core.lang.PrimarySpiderDiagram",
        presentZones=region(present),
        shadedZones=region(shaded),
        spiderHabitatsMap=Java("java.util.TreeMap", entries, comparator=None),
        spiders=java_set(habitats),
    )


def java_compound(operator, *operands):
    return Java(
        "speedith.core.lang.CompoundSpiderDiagram",
        operands=java_list(*operands),
        operator=Java("speedith.core.lang.Operator", constant=operator),
    )


def proof(goals, rules=(), names=("inferenceRule", "ruleApplications")):
    """A .prf file. Each goal is a list of diagrams."""
    package = "speedith.core.reasoning"
    applications = [
        Java(f"{package}.RuleApplication", **{names[0]: Java(f"{package}.rules.{rule}")})
        for rule in rules
    ]
    return serialised(
        Java(
            f"{package}.ProofTrace",
            goals=java_list(*(Java(f"{package}.Goals", goals=java_list(*goal)) for goal in goals)),
            **{names[1]: java_list(*applications)},
        )
    )
