"""eulermotion story"""

from pathlib import Path
from typing import Any

import click

from eulermotion.cli.flags import (
    ByJob,
    Inputs,
    flag_for,
    input_flags,
    layout_flags,
    writable_outputs,
)
from eulermotion.io.options.table import Saving
from eulermotion.support.errors import InputError
from eulermotion.support.words import counted

_SUFFIXES = (".yaml", ".yml", ".json")


@click.command(cls=ByJob, short_help="Draft a story to edit.")
@click.option("-o", "--output", type=Path, metavar="STORY.yaml", required=True, help="Or .json.")
@flag_for("duration", Saving.rows()["duration"])
@layout_flags
@input_flags
def story(inputs: Inputs, settings: dict[str, Any], output: Path, duration: float | None) -> None:
    """Draft a story for INPUT: a slide for each change, and more for the largest.

    Edit it, and play it with `render INPUT --story STORY.yaml`.
    """
    from eulermotion.api.calls import lay_out
    from eulermotion.io.write.copies import writing
    from eulermotion.io.write.stories.drafting import drafted, text_of

    if output.suffix.lower() not in _SUFFIXES:
        raise InputError(f"{output}: a story's name must end with .yaml, .yml or .json")
    (target,) = writable_outputs([str(output)], inputs.paths, ".json")  # checked as a text file
    Saving(duration=duration)  # a bad one is refused before any work
    draft = drafted(lay_out(inputs.read(), **settings)._key_frames, duration)
    with writing(target.path, ["story"]) as path:
        text = text_of(draft, as_json=output.suffix.lower() == ".json")
        path.write_text(text, encoding="utf-8", newline="\n")
    click.echo(f"Wrote {counted(len(draft.slides), 'slide')} to {output}")
