"""The appearance that a states file asks for. Layout reads only what bears on the size of text."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

THEMES = ("light", "dark", "print")
TRANSPARENT = "transparent"


class Typeface(NamedTuple):
    """How text is set."""

    family: str | None = None  # an installed one; None is the packaged font
    math: bool = False  # whether $...$ is a formula


USUAL_TYPEFACE = Typeface()


@dataclass(frozen=True)
class Style:
    theme: str | None = None
    colors: Mapping[str, str] = field(default_factory=dict)  # #rrggbb or #rrggbbaa, by set
    names: Mapping[str, str] = field(default_factory=dict)  # display names, by set
    font: str | None = None  # an installed family
    # Multiples of the default sizes.
    title_size: float = 1.0
    name_size: float = 1.0
    label_size: float = 1.0
    line_width: float = 1.0
    set_marks: bool | None = None  # dots under each label for its sets; None decides by density
    math: bool = False
    background: str | None = None  # #rrggbb, or TRANSPARENT
    subtitle: str = ""
    source: str = ""  # who the data is from
    key: bool = True  # to the marks on view
    words: Mapping[str, str] = field(default_factory=dict)  # in place of the product's own

    @property
    def typeface(self) -> Typeface:
        return Typeface(self.font, self.math)

    def of_names(self) -> "Style":
        """The part that decides how much room the names of sets take."""
        return Style(
            names=dict(self.names), font=self.font, math=self.math, name_size=self.name_size
        )
