"""What a row of the table says, and what follows from it: checks, and warnings of idle options."""

import warnings
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field, fields
from typing import Any, NamedTuple, Self

from eulermotion.io.read.values import Value, argument
from eulermotion.support.errors import EulerMotionWarning
from eulermotion.support.words import listed


class Kind(NamedTuple):
    """A kind of value."""

    read: Callable[[Value], Any]  # checks it, and gives it in a form that reads the same again
    form: str = "text"  # how a flag takes it; `cli/flags.py` has the forms
    metavar: str | None = None
    choices: Collection[str] = ()


@dataclass(frozen=True, eq=False)
class Need:
    """Something without which an option does nothing."""

    cause: str  # what is said when it is missing
    names_value: bool = False  # the warning has "show=dots", and not only "show"


class Row(NamedTuple):
    kind: Kind
    help: str | None  # None if it has no flag
    needs: Sequence[Need]
    default: Any
    flag: str | None  # if that is not its name


def option(
    kind: Kind, help: str | None = None, *needs: Need, default: Any = None, flag: str | None = None
) -> Any:
    """A field of a `Group`. One with no `help` is for Python alone."""
    row = Row(kind, help, needs, default, flag)
    return field(default_factory=lambda: default, metadata={"row": row})


@dataclass(frozen=True, kw_only=True)
class Group:
    """The values of some options, which are checked as it is made."""

    def __post_init__(self) -> None:
        values = argument("", vars(self)).fields(None)
        for name, row in self.rows().items():
            if name in values:
                object.__setattr__(self, name, row.kind.read(values[name]))

    @classmethod
    def rows(cls) -> dict[str, Row]:
        return {each.name: each.metadata["row"] for each in fields(cls)}

    @classmethod
    def of(cls, keywords: Mapping[str, object], known: Collection[str] = ()) -> Self:
        known = known or cls.rows()
        if unknown := sorted(keywords.keys() - known):
            raise TypeError(f"unknown option {unknown[0]!r}; the options are {', '.join(known)}")
        return cls(**keywords)

    @classmethod
    def among(cls, arguments: Mapping[str, object]) -> Self:
        """From the arguments of a call that takes others too."""
        return cls(**{name: arguments[name] for name in cls.rows()})

    @classmethod
    def read(cls, values: Mapping[str, Value], names: Collection[str]) -> dict[str, Any]:
        """Those of the `names` that a file gives. A complaint has their place in it."""
        rows = cls.rows()
        return {name: rows[name].kind.read(values[name]) for name in names if name in values}

    def given(self) -> dict[str, Any]:
        """The options that differ from their defaults."""
        rows = self.rows()
        return {name: own for name, own in vars(self).items() if _differs(own, rows[name].default)}

    def warn_of_idle(self, met: Mapping[Need, object]) -> None:
        """Say so for each option that was given, and has a need that is known not to be `met`."""
        rows = self.rows()
        for name, own in self.given().items():
            for need in rows[name].needs:
                if not met.get(need, True):
                    warn_of_idle([f"{name}={own}" if need.names_value else name], need.cause)


def _differs(value: object, default: object) -> bool:
    return value is not None and (default is None or value != default)  # an array has no `!= None`


def warn_of_idle(names: Sequence[str], cause: str) -> None:
    if names:
        verb = "does" if len(names) == 1 else "do"
        warnings.warn(f"{listed(names)} {verb} nothing here: {cause}", EulerMotionWarning, 4)
