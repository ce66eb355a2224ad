"""Formulas between dollar signs: finding them, vetting them, and setting them with ziamath."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from xml.etree.ElementTree import Element, fromstring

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
sup inf max min gcd det dim ker deg arg hom Pr bmod"""
_WITH_ONE = """sqrt overline underline bar hat widehat tilde widetilde vec dot ddot mathbb mathcal
mathfrak mathrm mathbf mathit mathsf mathtt boldsymbol pmod"""
_ARGUMENTS = dict.fromkeys(["^", "_", *(f"\\{name}" for name in _WITH_ONE.split())], 1)
_ARGUMENTS |= dict.fromkeys([r"\frac", r"\tfrac", r"\dfrac", r"\binom"], 2)
_ARRANGING = "frac tfrac dfrac binom text textbf textit operatorname left right not quad qquad"
COMMANDS = frozenset(
    [*SYMBOLS, *f"{_OF_AMS} {_FUNCTIONS} {_WITH_ONE} {_ARRANGING}".split(), *"{}|,;:! %#_$"]
)
# MathML's names for alphabets, and ziamath's. All are upright.
_ALPHABETS = {"double-struck": "double", "sans-serif": "sans", "monospace": "mono", "bold": "serif"}

_SIGN = re.compile(r"\\([A-Za-z]+|.)|\^\^|.")
_WORDS = r"\\(?:text(?:bf|it)?|operatorname)"
_DELIMITER = r"[()\[\]|./<>]|\\(?:[{}|]|(?:[lr](?:angle|floor|ceil)|[vV]ert)(?![A-Za-z]))"
_TOKEN = re.compile(
    rf"{_WORDS}\s*\{{[^{{}}\\^_<>]*\}}|\\(?:left|right)\s*(?:{_DELIMITER})|\\(?:[A-Za-z]+|.)|\S"
)
_SCRIPTS = re.compile(r"_?'*\^?|'*\^?_")  # that TeX lets one sign have
_LONGEST = 300  # characters
_DEEPEST = 6  # levels of nesting; each doubles ziamath's work
_SIZE = 1000  # at which it is set
_STRUCK = "red"  # marks a sign under \not that has no negated character
_SLASH = "m -210,400 h 60 l 360,-800 h -60 z"  # from that sign's middle
_ABOVE, _BELOW = 0.9, 0.3  # ems from the baseline; a formula that is taller is set smaller
_BEARING = 0.04  # ems on each side


@dataclass(frozen=True, eq=False)
class Formula:
    """In ems from the left end of its baseline, with y downwards."""

    source: str  # with every argument in braces
    shapes: tuple[tuple[Floats, ...], ...]  # cubic rings, for each glyph and each bar
    width: float


@lru_cache(maxsize=1024)
def formula(source: str) -> Formula:
    """Raises an InputError that names it, unless both TeX and ziamath can set it."""
    try:
        _vet(source)
        return _typeset(_row(["$", *reversed(_TOKEN.findall(source))], r"\$", 0))
    except ValueError as fault:
        raise InputError(f"the formula ${source}$ cannot be read: {fault}") from None


def check_formulas(text: str, place: str) -> None:
    for found in FORMULA.finditer(text):
        try:
            formula(found[1])
        except InputError as error:
            raise InputError(f"{place}: {error}") from None


def _vet(source: str) -> None:
    """What passes goes into TikZ, so it must be mathematics and nothing else."""
    if len(source) > _LONGEST:
        raise ValueError(f"it has more than {_LONGEST} characters")
    for token in _SIGN.finditer(source):
        if token[1] and token[1] not in COMMANDS:
            raise ValueError(f"{token[0]} is not a mathematical command that is known")
        if token[0] in ("^^", "%", "#", "&") or not fonts.mathematical().has(token[0]):
            raise ValueError(f'"{token[0]}" cannot stand in it')


def _row(tokens: list[str], end: str, depth: int) -> str:
    """Takes tokens off the stack, up to one that matches `end`, which is left there."""
    found = scripts = ""
    while not re.match(end, tokens[-1]):
        scripts = scripts + tokens[-1] if tokens[-1] in "^_'" else ""
        if not _SCRIPTS.fullmatch(scripts):
            raise ValueError("a sign in it has two superscripts or two subscripts; add braces")
        parted = tokens[-1][0].isalpha() and re.search(r"\\[A-Za-z]+$", found)
        found += " " * bool(parted) + _item(tokens, depth)
    return found


def _item(tokens: list[str], depth: int) -> str:
    r"""A sign, a group, or a command with its arguments. TeX cannot read T_\max without braces."""
    if depth > _DEEPEST:
        raise ValueError(f"it has more than the limit of {_DEEPEST} levels of nesting")
    token = tokens.pop()
    if re.fullmatch(_WORDS, token):
        raise ValueError(r"\text and its like take plain words in braces")
    if token in (r"\left", r"\right"):
        raise ValueError(f"{token} needs a bracket after it")
    if re.match(r"[$}]|\\right\W", token):
        raise ValueError("its braces do not match, or something in it is missing")
    if token == "{" or re.match(r"\\left\W", token):
        inside = _row(tokens, "}" if token == "{" else r"\\right\W", depth + 1)
        return token + " " * token[-1].isalpha() + inside + tokens.pop()
    count = _ARGUMENTS.get(token, 0)
    if token == r"\sqrt" and tokens[-1] == "[":
        token += f"{tokens.pop()}{{{_row(tokens, ']', depth + 1)}}}{tokens.pop()}"
    for _ in range(count):
        token += _item(tokens, depth) if tokens[-1] == "{" else f"{{{_item(tokens, depth + 1)}}}"
    return token


def _mathml(source: str) -> Element:
    r"""In ziamath's terms, where they are not latex2mathml's: alphabets, \binom and \not."""
    from ziamath.styles import MathVariant, styledstr
    from ziamath.tex import tex2mml

    source = source.replace(r"\binom", r"\binom ")  # or ziamath rewrites it, miscounting braces
    root = fromstring(tex2mml(re.sub(r"\\not(\\!)+", r"\\not ", source), inline=True))
    signs = [sign for sign in root.iter() if sign.text]
    for sign in signs:
        if sign.attrib.pop("minsize", None):  # a binomial's brackets, sized for a display
            del sign.attrib["maxsize"]
        if sign.text and (name := sign.get("mathvariant")) in _ALPHABETS:
            sign.text = styledstr(sign.text, MathVariant(_ALPHABETS[name], bold=name == "bold"))
    for slash, sign in pairwise(signs):
        if slash.text == "⧸" and slash.tag.endswith("mtext"):
            slash.tag, slash.text = "mspace", None
            if len(negated := unicodedata.normalize("NFC", f"{sign.text}\u0338")) == 1:
                sign.text = negated
            else:
                sign.set("mathcolor", _STRUCK)
    return root


def _typeset(source: str) -> Formula:
    import ziamath

    symbols, ziamath.config.svg2 = ziamath.config.svg2, False  # plain paths, with no <use>
    try:
        setting = ziamath.Math(_mathml(source), size=_SIZE, margin=0)
        drawn = setting.svgxml()
    except Exception as error:  # it has no one class for what it cannot parse
        raise ValueError("something in it is missing, or out of place") from error
    finally:
        ziamath.config.svg2 = symbols
    for rings in filter(None, map(_rings, drawn.findall(f"path[@fill='{_STRUCK}']"))):
        points = np.concatenate(rings)
        x, y = (points.min(axis=0) + points.max(axis=0)) / 2
        drawn.append(Element("path", d=f"M {x},{y} {_SLASH}"))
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
