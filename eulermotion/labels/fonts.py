"""Font files: the packaged one, and the installed ones that stand in where it has no glyph."""

import os
import subprocess
import sys
import warnings
from dataclasses import dataclass
from functools import cache, cached_property
from importlib.util import find_spec
from pathlib import Path

import fontpkg_source_sans_3
import uharfbuzz as hb

from eulermotion.support.errors import EulerMotionWarning

PACKAGED_FAMILY = fontpkg_source_sans_3.FAMILY
_PACKAGED_FILE = fontpkg_source_sans_3.ROOT / "files" / "SourceSans3[wght].ttf"
_SUFFIXES = {".ttf", ".otf", ".ttc", ".otc"}
_MAC_ASSETS = Path("/System/Library/AssetsV2")
_MAC_FONTS = "com_apple_MobileAsset_Font*", "PreinstalledAssetsV2/*/com_apple_MobileAsset_Font*"
_OUTLINE_TABLES = {"glyf", "CFF "}  # those that a PDF can hold
_FONTCONFIG_WAIT = 30  # seconds: its first run reads every font

_TOO_LIGHT = 1.5  # a face too light for bold text is worse than one too heavy
_SLANTED = 1000  # counts as this much wrong weight, so any upright face wins
_EACH_PERCENT_WIDE = 20  # and this for a condensed or expanded face


@dataclass(frozen=True)
class Font:
    """One face of a font file, at one weight."""

    path: Path
    index: int
    weight: int

    @cached_property
    def shaper(self) -> hb.Font:
        font = hb.Font(hb.Face(hb.Blob.from_file_path(self.path), self.index))
        font.set_variations({"wght": self.weight})
        return font

    @cached_property
    def em(self) -> int:
        return self.shaper.face.upem

    @cached_property
    def family(self) -> str:
        return _family_of(self.shaper.face)

    @cached_property
    def is_cff(self) -> bool:
        return "CFF " in self.shaper.face.table_tags

    def has(self, text: str) -> bool:
        return all(self.shaper.get_nominal_glyph(ord(character)) for character in text)

    def subset(self, *, characters: str = "", glyphs: frozenset[int] = frozenset()) -> bytes:
        """A static font file: to shape these characters with, or with these glyphs in place."""
        face = self.shaper.face
        wanted = hb.SubsetInput()
        wanted.unicode_set.update(set(map(ord, characters)))
        wanted.glyph_set.update(set(glyphs))
        wanted.flags = hb.SubsetFlags.NO_HINTING | hb.SubsetFlags.NOTDEF_OUTLINE
        if glyphs:
            # A PDF names a glyph of a CID-keyed font by its CID, so the two must be one number.
            wanted.flags |= hb.SubsetFlags.RETAIN_GIDS | hb.SubsetFlags.CFF_IDENTITY_CHARSET
            wanted.layout_feature_tag_set.clear()
        if face.has_var_data:
            wanted.pin_all_axes_to_default(face)
            wanted.pin_axis_location(face, "wght", self.weight)
        return wanted.subset(face).blob.data


@dataclass(frozen=True)
class InstalledFace:
    path: Path
    index: int
    family: str
    weights: tuple[float, float]  # the lightest and the heaviest
    oddness: float  # how far it is from upright and of normal width
    probe: hb.Font

    def misfit(self, weight: int) -> float:
        lightest, heaviest = self.weights
        return self.oddness + max(lightest - weight, (weight - heaviest) * _TOO_LIGHT, 0)

    def at(self, weight: int) -> Font:
        lightest, heaviest = self.weights
        return _font(self.path, self.index, round(min(max(weight, lightest), heaviest)))


_font = cache(Font)


def packaged(weight: int) -> Font:
    return _font(_PACKAGED_FILE, 0, weight)


@cache
def mathematical() -> Font:
    """STIX Two Math, from ziamath, which is slow to import."""
    home = find_spec("ziamath")
    assert home and home.origin
    return _font(Path(home.origin).parent / "fonts" / "STIXTwoMath-Regular.ttf", 0, REGULAR)


@cache
def chosen(family: str | None, weight: int) -> Font:
    """The installed family of that name, or else the packaged font."""
    if family is None or not _faces_of(family):
        return packaged(weight)
    return min(_faces_of(family), key=lambda face: face.misfit(weight)).at(weight)


@cache
def stand_in(text: str, weight: int) -> Font | None:
    """The installed font, most like the packaged one, that has all these characters."""
    able = [f for f in installed_faces() if all(f.probe.get_nominal_glyph(ord(c)) for c in text)]
    if not able:
        return None
    return min(able, key=lambda face: (_unlikeness(face.family), face.misfit(weight))).at(weight)


@cache
def _faces_of(family: str) -> list[InstalledFace]:
    if family.casefold() == PACKAGED_FAMILY.casefold():
        return []
    faces = [face for face in installed_faces() if face.family.casefold() == family.casefold()]
    if not faces:
        message = f"the font {family!r} is not installed, so {PACKAGED_FAMILY} is used"
        if Path(family).suffix.lower() in _SUFFIXES:
            message += "; give the name of an installed family, not a file"
        warnings.warn(message, EulerMotionWarning, stacklevel=2)
    return faces


def _unlikeness(family: str) -> int:
    words = set(family.casefold().split())
    plain = words & {"sans", "gothic", "arial", "segoe", "helvetica", "yahei", "pingfang"}
    return 2 * (not plain) + 2 * ("mono" in words) + ("noto" not in words)


def _family_of(face: hb.Face) -> str:
    names = hb.OTNameIdPredefined
    return face.get_name(names.TYPOGRAPHIC_FAMILY) or face.get_name(names.FONT_FAMILY) or ""


def _folders() -> list[Path]:
    if sys.platform == "win32":
        folders = [r"%WINDIR%\Fonts", r"%LOCALAPPDATA%\Microsoft\Windows\Fonts"]
    elif sys.platform == "darwin":
        folders = ["/System/Library/Fonts", "/Library/Fonts", "$HOME/Library/Fonts"]
        # Since macOS 15, PingFang and other large fonts are among the system's assets.
        folders += map(str, (path for fonts in _MAC_FONTS for path in _MAC_ASSETS.glob(fonts)))
    else:
        shared = ["/usr/share", "/usr/local/share", "$HOME/.local/share", "$XDG_DATA_HOME"]
        shared += filter(None, os.environ.get("XDG_DATA_DIRS", "").split(":"))
        folders = [*(f"{folder}/fonts" for folder in shared), "$HOME/.fonts"]
    return [Path(os.path.expandvars(folder)) for folder in folders]


def _known_to_fontconfig() -> set[Path]:
    """Its configuration can name any folder, as those of TeX Live, conda and Nix do."""
    if sys.platform == "win32":
        return set()
    try:
        listed = subprocess.check_output(
            ["fc-list", "--format", "%{file}\n"],
            stdin=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            timeout=_FONTCONFIG_WAIT,
        )
    except (OSError, subprocess.SubprocessError):
        return set()
    return {Path(os.fsdecode(line)) for line in listed.splitlines()}


@cache
def installed_faces() -> list[InstalledFace]:
    files = {path for folder in _folders() for path in folder.rglob("*")} | _known_to_fontconfig()
    return [
        face for path in sorted(files) if path.suffix.lower() in _SUFFIXES for face in _in(path)
    ]


def _in(path: Path) -> list[InstalledFace]:
    try:
        blob = hb.Blob.from_file_path(path)
    except hb.HarfBuzzError:
        return []
    found = []
    for index in range(hb.Face(blob).count):
        face = hb.Face(blob, index)
        # macOS's LastResort claims every character, and draws a box for each.
        if not _OUTLINE_TABLES & set(face.table_tags) or "LastResort" in _family_of(face):
            continue
        font = hb.Font(face)
        weight = font.get_style_value(hb.StyleTag.WEIGHT)
        axes = [(axis.min_value, axis.max_value) for axis in face.axis_infos if axis.tag == "wght"]
        slanted = font.get_style_value(hb.StyleTag.ITALIC) or font.get_style_value(
            hb.StyleTag.SLANT_ANGLE
        )
        oddness = _SLANTED * bool(slanted) + _EACH_PERCENT_WIDE * abs(
            font.get_style_value(hb.StyleTag.WIDTH) - 100
        )
        weights = axes[0] if axes else (weight, weight)
        found.append(InstalledFace(path, index, _family_of(face), weights, oddness, font))
    return found


REGULAR = 400
BOLD = 600
