"""Java's serialisation format, read as plain data with work in proportion to its size.

No class is looked up and nothing is run. General readers follow a class that is its own parent
for ever, and trust the lengths that a file claims, which is why this small one exists.
"""

from dataclasses import dataclass, field

from eulermotion.support import limits
from eulermotion.support.errors import InputError

_MAGIC = b"\xac\xed\x00\x05"
_NULL, _REFERENCE, _CLASS_DESCRIPTION, _OBJECT, _STRING, _ARRAY, _CLASS = range(0x70, 0x77)
_BLOCK, _END, _LONG_BLOCK, _LONG_STRING, _ENUM = 0x77, 0x78, 0x7A, 0x7C, 0x7E
_FIRST_HANDLE = 0x7E0000
_WRITES_MORE, _EXTERNAL = 0x01, 0x04  # flags of a class
_PRIMITIVE_SIZES = {"B": 1, "Z": 1, "C": 2, "S": 2, "F": 4, "I": 4, "D": 8, "J": 8}
_DEEPEST = 2 * limits.NESTING.most + 32  # each level of a formula is an object and a list
_MOST_ANCESTORS = 16


@dataclass(eq=False, repr=False, slots=True)
class JavaObject:
    kind: str  # the class's name, without its package
    fields: dict[str, object] = field(default_factory=dict)  # primitives are left as bytes
    contents: list[object] = field(default_factory=list)  # of a collection or an array


@dataclass(eq=False, repr=False)
class _Class:
    name: str
    flags: int = 0
    fields: list[tuple[str, str]] = field(default_factory=list)  # type code and name
    lineage: "tuple[_Class, ...]" = ()  # from the base class to this one; empty until it is read


def parse_java(data: bytes, source: str) -> object:
    """The first object in a stream. Strings and enum constants become str."""
    if not data.startswith(_MAGIC):
        raise InputError(f"{source}: not a Speedith proof: it is not a Java-serialised file")
    return _Stream(data, source).value(depth=0)


class _Stream:
    def __init__(self, data: bytes, source: str) -> None:
        self.data = data
        self.source = source
        self.at = len(_MAGIC)
        self.handles: list[object] = []

    def error(self, cause: str) -> InputError:
        return InputError(f"{self.source}, byte {self.at}: {cause}")

    def take(self, count: int) -> bytes:
        if self.at + count > len(self.data):
            raise self.error("the file ends too early")
        self.at += count
        return self.data[self.at - count : self.at]

    def integer(self, size: int) -> int:
        return int.from_bytes(self.take(size))

    def text(self, length_size: int = 2) -> str:
        # Java writes NUL in two bytes, and a character beyond 16 bits as two surrogates.
        encoded = self.take(self.integer(length_size)).replace(b"\xc0\x80", b"\0")
        try:
            return joined_surrogates(encoded.decode("utf-8", "surrogatepass"))
        except UnicodeError:
            raise self.error("damaged text") from None

    def value(self, depth: int) -> object:
        if depth > _DEEPEST:
            raise self.error(limits.NESTING.complaint)
        tag = self.integer(1)
        if tag == _NULL:
            return None
        if tag == _REFERENCE:
            handle = self.integer(4) - _FIRST_HANDLE
            if not 0 <= handle < len(self.handles):
                raise self.error("damaged: a reference to nothing")
            return self.handles[handle]
        if tag in (_STRING, _LONG_STRING):
            self.handles.append(self.text(2 if tag == _STRING else 8))
            return self.handles[-1]
        if tag == _CLASS_DESCRIPTION:
            return self._class(depth + 1)
        if tag in (_OBJECT, _ARRAY, _ENUM, _CLASS):
            return self._instance(tag, depth + 1)
        raise self.error(f"damaged, or not a saved proof: unexpected code {tag:#04x}")

    def _class(self, depth: int) -> _Class:
        described = _Class(self.text().rpartition(".")[2])
        self.take(8)  # its version
        self.handles.append(described)
        described.flags = self.integer(1)
        for _ in range(self.integer(2)):
            code, name = chr(self.integer(1)), self.text()
            if code not in _PRIMITIVE_SIZES:
                self.value(depth)  # the name of the field's class
            described.fields.append((code, name))
        self._contents(depth)
        parent = self.value(depth)
        described.lineage = (*(() if parent is None else self._finished(parent).lineage), described)
        if len(described.lineage) > _MOST_ANCESTORS or described.flags & _EXTERNAL:
            raise self.error("not a saved proof: it holds a class that no proof has")
        return described

    def _finished(self, described: object) -> _Class:
        if not isinstance(described, _Class) or not described.lineage:
            raise self.error("damaged: a class is missing or is its own ancestor")
        return described

    def _instance(self, tag: int, depth: int) -> object:
        described = self._finished(self.value(depth))
        instance = JavaObject(described.name)
        handle = len(self.handles)
        self.handles.append(instance)
        if tag == _ENUM:
            self.handles[handle] = self.value(depth)
        elif tag == _ARRAY:
            length = self.integer(4)
            if size := _PRIMITIVE_SIZES.get(described.name.removeprefix("[")):
                self.take(length * size)
            else:
                instance.contents = [self.value(depth) for _ in range(length)]
        elif tag == _OBJECT:
            for ancestor in described.lineage:
                for code, name in ancestor.fields:
                    size = _PRIMITIVE_SIZES.get(code)
                    instance.fields[name] = self.take(size) if size else self.value(depth)
                if ancestor.flags & _WRITES_MORE:
                    instance.contents += self._contents(depth)
        return self.handles[handle]

    def _contents(self, depth: int) -> list[object]:
        """The objects that a class wrote by its own method, without the raw bytes among them."""
        contents = []
        while (tag := self.integer(1)) != _END:
            if tag in (_BLOCK, _LONG_BLOCK):
                self.take(self.integer(1 if tag == _BLOCK else 4))
            else:
                self.at -= 1
                contents.append(self.value(depth))
        return contents


def joined_surrogates(text: str) -> str:
    """Java's 16-bit characters as Python's."""
    return text.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "replace")
