"""Formulas between dollar signs: finding them, vetting them, and setting them with ziamath."""

import re
from dataclasses import dataclass
from functools import lru_cache
from xml.etree.ElementTree import Element

import numpy as np

from eulermotion.geometry.arrays import Floats
from eulermotion.labels import fonts
from eulermotion.support.errors import InputError

# As in Pandoc, no space is just inside the signs and no digit follows, so "$5 to $10" is text.
FORMULA = re.compile(r"(?<!\\)\$(?!\s)((?:\\.|[^$\\])+?)(?<!\s)\$(?!\d)")

_GREEK = """alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa lambda mu
nu xi pi varpi rho varrho sigma varsigma tau upsilon phi varphi chi psi omega Gamma Delta Theta
Lambda Xi Pi Sigma Upsilon Phi Psi Omega"""
_SIGNS = r"""cup cap setminus subset supset subseteq supseteq in notin ni emptyset forall exists neg
lnot land lor wedge vee top bot vdash dashv models to gets mapsto rightarrow leftarrow
leftrightarrow Rightarrow Leftarrow Leftrightarrow longrightarrow longleftarrow Longrightarrow
Longleftrightarrow iff uparrow downarrow hookrightarrow le leq ge geq ne neq ll gg equiv approx sim
simeq cong propto prec succ preceq succeq perp parallel mid pm mp times div cdot circ bullet star
ast oplus ominus otimes odot uplus sqcup sqcap sqsubseteq sqsupseteq triangle bigtriangleup diamond
dagger infty partial nabla aleph hbar ell wp Re Im prime angle dots ldots cdots vdots langle rangle
lfloor rfloor lceil rceil vert Vert backslash sum prod coprod int oint bigcup bigcap bigvee
bigwedge bigoplus bigotimes"""
SYMBOLS = (*_GREEK.split(), *_SIGNS.split())  # that LaTeX has without any package
_OF_AMS = """subsetneq supsetneq nsubseteq nsupseteq varnothing complement nexists therefore because
implies leqslant geqslant nleq ngeq nmid nvdash vDash Box square beth"""
_FUNCTIONS = """sin cos tan cot sec csc arcsin arccos arctan sinh cosh tanh exp log ln lg lim
sup inf max min gcd det dim ker deg arg hom Pr bmod pmod"""
_ARRANGING = """frac tfrac dfrac binom sqrt overline underline bar hat widehat tilde widetilde vec
dot ddot mathbb mathcal mathfrak mathrm mathbf mathit mathsf mathtt boldsymbol text textbf
textit operatorname left right not quad qquad"""
COMMANDS = frozenset([*SYMBOLS, *f"{_OF_AMS} {_FUNCTIONS} {_ARRANGING}".split(), *"{}|,;:! %#_$"])

_TOKEN = re.compile(r"\\([A-Za-z]+|.)|\^\^|.")
_WORDS = re.compile(r"\\(?:text(?:bf|it)?|operatorname)(?![A-Za-z])\s*(\{[^{}\\^_<>]*\})?")
_DELIMITER = r"[()\[\]|./<>]|\\(?:[{}|]|[lr](?:angle|floor|ceil)|[vV]ert)"
_UNDELIMITED = re.compile(rf"\\(left|right)(?![A-Za-z])(?!\s*(?:{_DELIMITER}))")
_LONGEST = 300  # characters
_SIZE = 1000  # at which it is set
_ABOVE, _BELOW = 0.9, 0.3  # ems from the baseline; a formula that is taller is set smaller
_BEARING = 0.04  # ems on each side


@dataclass(frozen=True, eq=False)
class Formula:
    """In ems from the left end of its baseline, with y downwards."""

    source: str
    shapes: tuple[tuple[Floats, ...], ...]  # cubic rings, for each glyph and each bar
    width: float


@lru_cache(maxsize=1024)
def formula(source: str) -> Formula:
    """Raises an InputError that names it, unless both TeX and ziamath can set it."""
    try:
        _vet(source)
        return _typeset(source)
    except ValueError as fault:
        raise InputError(f"the formula ${source}$ cannot be read: {fault}") from None


def check_formulas(text: str, place: str) -> None:
    for found in FORMULA.finditer(text):
        try:
            formula(found[1])
        except InputError as error:
            raise InputError(f"{place}: {error}") from None


def _vet(source: str) -> None:
    """What passes goes into TikZ as it is, so it must be mathematics and nothing else."""
    if len(source) > _LONGEST:
        raise ValueError(f"it has more than {_LONGEST} characters")
    depth = 0
    for token in _TOKEN.finditer(source):
        depth += {"{": 1, "}": -1}.get(token[0], 0)
        if token[1] and token[1] not in COMMANDS:
            raise ValueError(f"{token[0]} is not a mathematical command that is known")
        if token[0] in ("^^", "%", "#", "&") or not fonts.mathematical().has(token[0]):
            raise ValueError(f'"{token[0]}" cannot stand in it')
        if depth < 0:
            break
    if depth:
        raise ValueError("its braces do not match")
    if any(not found[1] for found in _WORDS.finditer(source)):
        raise ValueError(r"\text and its like take plain words in braces")
    if found := _UNDELIMITED.search(source):
        raise ValueError(f"{found[0]} needs a bracket after it")


def _typeset(source: str) -> Formula:
    import ziamath

    symbols, ziamath.config.svg2 = ziamath.config.svg2, False  # plain paths, with no <use>
    try:
        setting = ziamath.Latex(source, size=_SIZE, inline=True, margin=0)
        drawn = setting.svgxml()
    except Exception as error:  # it has no one class for what it cannot parse
        raise ValueError("something in it is missing, or out of place") from error
    finally:
        ziamath.config.svg2 = symbols
    box = setting.node.bbox
    scale = 1 / max(_SIZE, box.ymax / _ABOVE, -box.ymin / _BELOW)
    shift = _BEARING - scale * min(box.xmin, 0), 0
    shapes = (tuple(scale * ring + shift for ring in _rings(part)) for part in drawn)
    return Formula(source, tuple(filter(None, shapes)), shift[0] + scale * box.xmax + _BEARING)


def _rings(part: Element) -> list[Floats]:
    from svgelements import Close, Move, Path, Rect

    rings: list[list[complex]] = []
    for piece in Path(Rect(part.attrib) if part.tag == "rect" else part.get("d", "")):
        end = complex(piece.end)
        if isinstance(piece, Move):
            rings.append([end])
        elif rings and not isinstance(piece, Close):
            start = rings[-1][-1]
            control = complex(getattr(piece, "control", (start + end) / 2))
            rings[-1] += [(start + 2 * control) / 3, (end + 2 * control) / 3, end]
    return [np.array(ring).view(float).reshape(-1, 2) for ring in rings if len(ring) > 1]
