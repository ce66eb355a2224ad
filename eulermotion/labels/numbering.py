"""The words for the numbers of zones and of sets."""

import math
import re
from dataclasses import dataclass

from eulermotion.model.states import Diagram
from eulermotion.model.zones import OUTSIDE, Zone, ordered

# Python's format for a number, alone or in braces among other text: ",.1f" or "€{:,.0f}m".
_SPEC = r"[,_]?(?:\.\d)?[dfeg]?"
NUMBER_FORMAT = re.compile(rf"({_SPEC})|([^{{}}]{{0,20}})\{{(?::({_SPEC}))?\}}([^{{}}]{{0,20}})")
_EXACT = 1e15  # whole numbers are written in full up to here


@dataclass(frozen=True)
class Numbering:
    percent: bool = False
    total: float | None = None  # that percentages are of, in place of all that is counted
    format: str = ""
    set_totals: bool = False
    both: bool = False  # a count has its share after it

    def of_zones(self, diagram: Diagram) -> dict[Zone, str]:
        if not diagram.counts:
            return {}
        zones = ordered({*diagram.zones, *diagram.counts})
        texts = {z: self._amount(diagram.counts.get(z, 0), diagram, "{} ({})") for z in zones}
        if OUTSIDE in texts:
            texts[OUTSIDE] += " in neither set" if len(diagram.contours) == 2 else " in no set"
        return texts

    def of_sets(self, diagram: Diagram) -> dict[str, str]:
        if not self.set_totals:
            return {}
        parts = [*diagram.counts.items()]
        parts = parts or [(zone, diagram.weights.get(n, 1)) for n, zone in diagram.elements.items()]
        return {
            name: self._amount(math.fsum(n for z, n in parts if name in z), diagram, "{}, {}")
            for name in sorted(OUTSIDE.union(*(zone for zone, _ in parts)))
        }

    def _amount(self, count: float, diagram: Diagram, pair: str) -> str:
        text = self.text(count, diagram)
        if not self.both or diagram.shares or not diagram.counts:
            return text
        return pair.format(text, Numbering(True, self.total).text(count, diagram))

    def text(self, count: float, diagram: Diagram) -> str:
        percent = diagram.shares or (self.percent and bool(diagram.counts))
        if percent and not diagram.shares:
            count *= 100 / (self.total or math.fsum(diagram.counts.values()))
        match = NUMBER_FORMAT.fullmatch(self.format)
        alone, before, within, after = (
            (part or "" for part in match.groups()) if match else [""] * 4
        )
        spec = re.sub(r"(\.\d)?d$", ".0f", alone or within)
        if not spec.strip(",_"):
            given = diagram.shares or not percent
            spec = (spec or ",") + (_in_full(count) if given else _rounded(count))
        text = format(count, spec)
        # Rounding must not say that there are none, or that there are no others.
        if count and not re.search("[1-9]", text):
            text = f"<{text[:-1]}1"
        elif percent and count < 100 - 1e-9 and re.fullmatch(r"100(\.0*)?", text):
            text = ">" + text[1:].replace("0", "9")
        return before + text + (after if "%" in after else ("%" if percent else "") + after)


def _in_full(count: float) -> str:
    whole = abs(count - round(count)) < 1e-9 * count or not count
    return ".0f" if (whole or count >= 1e5) and count < _EXACT else ".6g"


def _rounded(percentage: float) -> str:
    return ".1f" if 0 < percentage < 0.95 or 99.05 < percentage < 100 - 1e-9 else ".0f"
