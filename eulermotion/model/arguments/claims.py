"""What sentences say about sets, and how those of one file were read."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from eulermotion.model.expressions import EVERYTHING, Expression, both, complement

# In the phrases of a Term, these enclose the words that name the set.
OPEN, CLOSE = "\x02", "\x03"
DETERMINERS = ("the", "my", "your", "our", "his", "her")
FIGURES = (("MP", "SM"), ("PM", "SM"), ("MP", "MS"), ("PM", "MS"))  # the premises' terms
OPPOSITES = {"all": "not all", "no": "some", "equal": "unequal"}
OPPOSITES |= {other: one for one, other in OPPOSITES.items()}


@dataclass(frozen=True)
class Claim:
    """`form` is a key of OPPOSITES, "proper" for a proper subset, "is" for a claim about an
    individual, or "set" for an expression that stands alone and claims nothing.
    """

    form: str
    subject: Expression = EVERYTHING
    predicate: Expression = EVERYTHING
    individual: str = ""
    words: str = ""  # as it was written
    in_signs: bool = False

    @property
    def sets(self) -> tuple[str, ...]:
        return both(self.subject, self.predicate).names

    @property
    def empty(self) -> Expression | None:
        """The region that it says is empty."""
        return self._region(self.form) if self.form != "proper" else self._region("all")

    @property
    def occupied(self) -> Expression | None:
        """The region that it says holds something, or holds its individual."""
        if self.form == "proper":
            return both(self.predicate, complement(self.subject))
        return self.predicate if self.form == "is" else self._region(OPPOSITES.get(self.form))

    def _region(self, universal: str | None) -> Expression | None:
        return {
            "all": both(self.subject, complement(self.predicate)),
            "no": both(self.subject, self.predicate),
            "equal": Expression("xor", (self.subject, self.predicate)),
        }.get(universal or "")


@dataclass(frozen=True)
class Term:
    """How a set is spoken of. Each pair is for several things, and then for one."""

    noun: str  # in the plural; an adjective or a verb has none
    said: tuple[str, str]  # such as "are men" and "is a man"
    denied: tuple[str, str]


@dataclass(frozen=True)
class Rival:
    """Another way to read a file's sentences."""

    guess: str  # what the reading that was taken rests on
    claims: tuple[Claim, ...] = ()  # in place of the file's, if they differ
    assumed: tuple[Claim, ...] = ()  # further premises
    remedy: str = ""  # what would settle it, if it is as likely as the reading that was taken


@dataclass(frozen=True)
class Reading:
    claims: tuple[Claim, ...] = ()
    terms: Mapping[str, Term] = field(default_factory=dict)  # by set
    universe: str = "things"  # what everything is
    rivals: tuple[Rival, ...] = ()
    defined: tuple[str, ...] = ()  # the lines of its dictionary
    muddle: Rival | None = None  # so many terms may be others that no failure can be trusted
