"""Scenes as one TikZ picture. Several are Beamer overlays."""

import math
import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from string import Template

import numpy as np

from eulermotion.geometry.arrays import Floats, Point
from eulermotion.labels.fonts import BOLD, REGULAR
from eulermotion.labels.shaping import Line, shape
from eulermotion.render.backends.glyphs import placed_outlines
from eulermotion.render.backends.tex_text import tex_of
from eulermotion.render.figures import Ellipse, Figure, Path, Rectangle
from eulermotion.render.scene import (
    POINTS_PER_PIXEL,
    Area,
    Dot,
    Graphic,
    Label,
    Scene,
    Stroke,
    figure_of,
)
from eulermotion.support.errors import InputError

_LONGEST_SIDE = 12_000  # points; TeX has no length much greater
_FONT = 10  # points; text is set at a size that every font has, and then scaled
# In a wider font all text shrinks alike, as this does; a line that is still so much wider, more.
_SAMPLE, _WIDER = "The five boxing wizards jump", 1.1
_HEIGHT = 0.85  # of a page's text, which leaves room for a frame's title
_ANCHORS = ("base west", "base", "base east")
_ON_A_LINE = 4  # pieces of a path
_FIRST_BOX = 10_000  # of the registers that hold glyphs, far above those that packages take

# The picture is a macro, so that it can be read before it is known whether TikZ is loaded.
_FILE = Template(r"""% Made by eulermotion.
% Compile this file, or \input it in a document that loads tikz (and amsmath and amssymb, for
% formulas). Before the \input you can set its width, and change its styles:
%   \def\eulermotionwidth{8cm}
%   \tikzset{eulermotion/.style={NAME OF A STYLE/.append style={dashed}}}
\def\eulermotionpicture{\begingroup
\def\emtext##1##2{\sbox0{##2}\sbox2{$sample}%
  \pgfmathsetmacro\emscale{min(1, $usual/\wd2, ##1/(\wd0+0.1))}\scalebox{\emscale}{\box0}}%
\ifdefined\only\def\emstep##1{\only<all:##1>}\else\def\emstep##1##2{\ifnum##1=$steps ##2\fi}\fi
\ifdefined\eulermotionwidth\else$width\fi
$colors
$glyphs
\noindent\resizebox{\eulermotionwidth}{!}{\begin{tikzpicture}[
  x=${unit}bp, y=-${unit}bp, even odd rule, line cap=round, line join=round,
  words/.style={inner sep=0, outer sep=0, font=\fontsize{$font}{$font}\selectfont},
  bold/.style={font=\fontsize{$font}{$font}\bfseries},
$styles
  eulermotion/.try]
\useasboundingbox (0,0) rectangle $corner;
\clip (0,0) rectangle $corner;
$body
\end{tikzpicture}}\endgroup}%
\def\eulermotiondocument{$document}%
\ifdefined\tikzpicture\expandafter\eulermotionpicture\else\expandafter\eulermotiondocument\fi
""")
# Text that is drawn as outlines. Copies of a box share its path, which spares TeX's memory.
_GLYPHS = r"""\def\emmove##1 ##2;{\pgfpathqmoveto{##1pt}{##2pt}}%
\def\emline##1 ##2;{\pgfpathqlineto{##1pt}{##2pt}}%
\def\emcurve##1 ##2 ##3 ##4 ##5 ##6;{\pgfpathqcurveto{##1pt}{##2pt}{##3pt}{##4pt}{##5pt}{##6pt}}%
\def\emglyph##1(##2,##3)##4{\pgflowlevelobj
  {\pgftransformshift{\pgfpointxy{##2}{##3}}\pgftransformscale{##4}}{\copy##1}}%"""
_SLIDES = r"""\documentclass[aspectratio=169]{beamer}\usepackage{tikz}
\setbeamertemplate{navigation symbols}{}
\begin{document}\begin{frame}[plain]\centering\eulermotionpicture\end{frame}\end{document}"""
_PAGE = Template(r"""\documentclass{article}\usepackage{tikz,amsmath,amssymb}
\usepackage[papersize={${width}bp,${height}bp},margin=0bp]{geometry}
\def\eulermotionwidth{${width}bp}\pagestyle{empty}\topskip0pt
\begin{document}\vbox to 0pt{\hbox{\eulermotionpicture}\vss}\end{document}""")
_FITTED = Template(
    r"\dimen0=${most}\textheight\edef\eulermotionwidth{\ifdim\dimen0<\linewidth\the\dimen0"
    r"\else\the\linewidth\fi}"
)


def tikz(scenes: Sequence[Scene]) -> str:
    """One that was made for print has its own width. Any other fills the line, if it has room."""
    across, down = max(s.width for s in scenes), max(s.height for s in scenes)
    picture = _Picture(min(POINTS_PER_PIXEL, _LONGEST_SIDE / max(across, down)))
    bodies = ["\n".join(picture.commands(scene)) for scene in scenes]
    if len(scenes) > 1:
        bodies = [f"\\emstep{{{n}}}{{%\n{body}\n}}%" for n, body in enumerate(bodies, 1)]
    pixel = scenes[0].pixel or picture.unit
    if scenes[0].pixel and pixel * down > _LONGEST_SIDE:
        raise InputError("this strip is too long for TeX; choose some of its steps with --steps")
    width, height = (_number(side * pixel) for side in (across, down))
    fitted = _FITTED.substitute(most=_number(min(_HEIGHT * across / down, 8)))
    glyphs = [rf"\setbox{box}\hbox{{{path}}}%" for path, box in picture.glyphs.items()]
    return _FILE.substitute(
        glyphs="\n".join([_GLYPHS, *glyphs]) if glyphs else "%",
        steps=len(scenes),
        width=rf"\def\eulermotionwidth{{{width}bp}}" if scenes[0].pixel else fitted,
        colors="\n".join(rf"\definecolor{{em{c}}}{{HTML}}{{{c}}}%" for c in picture.colors) or "%",
        unit=f"{picture.unit:.5f}".rstrip("0"),
        font=_FONT,
        sample=_SAMPLE,
        usual=_number(_FONT * shape(_SAMPLE, scenes[0].font, BOLD).width),
        styles="\n".join(f"  {n}/.style={{{look}}}," for (_, look), n in picture.styles.items())
        or "%",
        corner=_point((across, down)),
        body="\n".join(bodies) or "%",
        document=_SLIDES if len(scenes) > 1 else _PAGE.substitute(width=width, height=height),
    )


class _Picture:
    def __init__(self, unit: float) -> None:
        self.unit = unit
        self.colors: dict[str, None] = {}
        self.styles: dict[tuple[str, str], str] = {}  # names, by what is drawn and its look
        self.glyphs: dict[str, int] = {}  # box registers, by the path that they hold
        self._uses: Counter[str] = Counter()

    def commands(self, scene: Scene) -> Iterator[str]:
        if not scene.transparent:
            style = self._style("background", f"fill={self._color(scene.background)}")
            yield rf"\path[{style}] (0,0) rectangle {_point((scene.width, scene.height))};"
        for item in scene.items:
            color, role = self._color(item.color), _role(item)
            faint = f", opacity={item.opacity:.3f}" if item.opacity < 1 else ""
            if isinstance(item, Label):
                yield self._label(item, scene, color, faint)
            else:
                look = self._pen(item, color) if isinstance(item, Stroke) else f"fill={color}"
                figure = self._figure(figure_of(item), item.closed)
                yield rf"\path[{self._style(role, look)}{faint}] {figure};"

    def _color(self, color: str) -> str:
        self.colors[own := color[1:].upper()] = None
        return f"em{own}"

    def _style(self, role: str, look: str) -> str:
        if (role, look) not in self.styles:
            self._uses[role] += 1
            self.styles[role, look] = role + (
                f"-{self._uses[role]}" if self._uses[role] > 1 else ""
            )
        return self.styles[role, look]

    def _length(self, pixels: float) -> str:
        return f"{_number(pixels * self.unit)}bp"

    def _pen(self, stroke: Stroke, color: str) -> str:
        turns = (f"{('on', 'off')[k % 2]} {self._length(d)}" for k, d in enumerate(stroke.dash))
        dashes = f", dash pattern={' '.join(turns)}" if stroke.dash else ""
        return f"draw={color}, line width={self._length(stroke.width)}{dashes}"

    def _label(self, label: Label, scene: Scene, color: str, faint: str) -> str:
        line, start = label.shaped(scene.font)
        if (text := tex_of(line)) is None:
            glyphs = "\n  ".join(self._glyphs(line, start, label.size))
            return f"\\begin{{scope}}[fill={color}{faint}]\n  {glyphs}\\end{{scope}}"
        style = self._style(
            _role(label), f"words, text={color}" + (", bold" if label.weight != REGULAR else "")
        )
        place = (
            f"anchor={_ANCHORS[round(2 * label.align)]}, scale={label.size * self.unit / _FONT:.3f}"
        )
        fitted = rf"\emtext{{{_number(_WIDER * _FONT * line.width)}}}{{{text}}}"
        return rf"\node[{style}, {place}{faint}] at {_point(label.at)} {{{fitted}}};"

    def _glyphs(self, line: Line, start: Point, size: float) -> Iterator[str]:
        for rings, (x, y) in placed_outlines(line):
            box = self.glyphs.setdefault(_glyph(rings), _FIRST_BOX + len(self.glyphs))
            at = _point((start[0] + x * size, start[1] + y * size))
            yield rf"\emglyph{{{box}}}{at}{{{size * self.unit / _FONT:.3f}}}"

    def _figure(self, figure: Figure, closed: bool) -> str:
        match figure:
            case Rectangle(box, radius):
                corners = f"[rounded corners={self._length(radius)}]"
                return f"{corners} {_point(box[:2])} rectangle {_point(box[2:])}"
            case Ellipse():
                centre, turn = _point(figure.centre), _number(-math.degrees(figure.angle))
                major, minor = self._length(figure.major), self._length(figure.minor)
                if major == minor:
                    return f"{centre} circle[radius={major}]"
                return f"{centre} ellipse[x radius={major}, y radius={minor}, rotate={turn}]"
        return "\n  ".join(_path(path, closed) for path in figure.paths)


def _role(item: Graphic) -> str:
    """Such as "contour EU", in letters that a style's name can have."""
    kind, name = item.owner or ("", "")
    if kind in ("set", "zone") and isinstance(item, Label):
        kind = "name"
    elif kind == "set" and not isinstance(item, Label) and item.decoration:
        kind = "leader" if isinstance(item, Stroke) else "badge"
    elif kind == "set":
        kind = "contour" if isinstance(item, Stroke) else "tint"
    elif kind != "zone":
        part = {Label: "text", Stroke: "line", Dot: "dot", Area: "area"}[type(item)]
        return f"{kind or 'plain'} {part}"
    letters = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    return " ".join([kind, *(re.findall("[A-Za-z0-9]+", letters) or ["x"])])


def _path(path: Path, closed: bool) -> str:
    [start], *pieces = ([*map(_point, piece.points.tolist())] for piece in path)
    steps = (("-- {}" if len(p) == 1 else ".. controls {} and {} .. {}").format(*p) for p in pieces)
    words = [start, *steps, *(["-- cycle"] if closed else [])]
    return "\n  ".join(
        " ".join(words[k : k + _ON_A_LINE]) for k in range(0, len(words), _ON_A_LINE)
    )


def _glyph(rings: Sequence[Floats]) -> str:
    steps = []
    for ring in rings:
        points = [f"{_number(_FONT * x)} {_number(-_FONT * y)}" for x, y in ring.tolist()]
        steps.append(rf"\emmove {points[0]};%")
        for a, b, c, d in (points[k : k + 4] for k in range(0, len(points) - 1, 3)):
            steps.append(rf"\emline {d};%" if (a, c) == (b, d) else rf"\emcurve {b} {c} {d};%")
    return "\n".join([*steps, r"\pgfusepathqfill"])


def _point(at: Point | Sequence[float]) -> str:
    return f"({_number(at[0])},{_number(at[1])})"


def _number(value: float) -> str:
    return np.format_float_positional(round(value, 2) + 0.0, trim="-")
