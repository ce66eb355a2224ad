"""eulermotion report"""

import json
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import click

from eulermotion.cli.flags import ByJob, Inputs, input_flags, layout_flags

if TYPE_CHECKING:
    from eulermotion.model.frames import KeyFrames

# A table is too narrow for the metrics' names.
_HEADINGS = {
    "ContourRoundnessAngles": "angles",
    "ContourRoundnessEdgeLength": "edges",
    "ContourArea": "c-area",
    "ZoneArea": "z-area",
    "ContourClosenessPts": "close-pp",
    "ContourClosenessEdgePt": "close-pe",
    "DiagramArea": "area",
    "DiagramAspectRatio": "aspect",
    "ZoneRoundness": "z-round",
    "ZoneConvexness": "z-convex",
    "ContourPositionComparison": "shift",
    "ContourPointsDifferenceComparison": "reshape",
    "IsoperimetricQuotient": "Q",
}


@click.command(cls=ByJob, short_help="Print each step's layout metrics, and what it gave up.")
@click.option("--json", "as_json", is_flag=True, help="Print JSON instead of a table.")
@layout_flags
@input_flags
def report(inputs: Inputs, settings: dict[str, Any], as_json: bool) -> None:
    """Measure every step of INPUT, which is laid out first unless it is a layout file.

    For a table that cannot be read yet, list its columns and suggest a command.
    """
    from eulermotion.api.calls import lay_out
    from eulermotion.cli.advising import read_or_advise
    from eulermotion.support.compiling import expect_compiling

    layout = lay_out(read_or_advise(inputs, as_json), **settings)
    expect_compiling()
    steps = list(_measured(layout._key_frames))
    if as_json:
        click.echo(json.dumps({"steps": steps}, indent=2))
        return
    click.echo("\n".join(_table(steps)))
    click.echo("\n" + "\n".join(f"{short:<9} {name}" for name, short in _HEADINGS.items()))
    click.echo("\nGiven up:" + ("".join(f"\n  {c}" for c in layout.concessions) or " nothing"))


def _measured(key_frames: "KeyFrames") -> Iterator[dict[str, Any]]:
    from eulermotion.smoothing.climbing.metrics import measure

    before: dict[str, Any] = {}
    for number, key in enumerate(key_frames.frames, 1):
        panels = [
            {
                "id": panel.id,
                "metrics": measure(panel.drawing, before.get(panel.id)),
                "area_error": panel.area_error,
                "concessions": list(panel.concessions),
            }
            for panel in key.panels
        ]
        yield {"step": number, "label": key.label, "panels": panels}
        before = {panel.id: panel.drawing for panel in key.panels}


def _table(steps: list[dict[str, Any]]) -> Iterator[str]:
    rows = [["step", "label", "panel", *_HEADINGS.values(), "area error"]]
    for step in steps:
        for panel in step["panels"] or [{"id": "-", "metrics": {}, "area_error": None}]:
            values = [*map(panel["metrics"].get, _HEADINGS), panel["area_error"]]
            cells = ["-" if value is None else f"{value:.3g}" for value in values]
            rows.append([str(step["step"]), step["label"], panel["id"], *cells])
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        padded = zip(row, widths, "><<" + ">" * len(row), strict=False)
        yield "  ".join(f"{cell:{side}{width}}" for cell, width, side in padded)
