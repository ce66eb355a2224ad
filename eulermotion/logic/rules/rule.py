"""What a rule is, and how a function is declared to be one."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

Work = Callable[..., Any]  # gives a formula; a rule of operators may give None


@dataclass(frozen=True)
class Rule:
    name: str
    work: Work
    takes: tuple[str, ...] = ()
    may_take: tuple[str, ...] = ()
    loses: bool = False  # its result says less; the others' say the same
    also: tuple[str, ...] = ()  # other names, most of them Speedith's
    needs: str = ""  # for a rule of operators, the form that it works on
    ordered: bool = False  # and whether the order in which its panels are given counts
    paired: bool = False  # it works on two diagrams of a conjunction
    merges: bool = False  # and its result replaces both


def rule(*takes: str, **traits: Any) -> Callable[[Work], Rule]:
    """The rule has the function's name."""
    return lambda work: Rule(work.__name__.replace("_", " "), work, takes, **traits)
