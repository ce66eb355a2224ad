"""eulermotion edit"""

import time
from pathlib import Path
from typing import Any

import click

from eulermotion.cli.flags import (
    ByJob,
    Inputs,
    input_flags,
    layout_flags,
    like_flag,
    style_flags,
    writable_outputs,
)
from eulermotion.cli.guard import FAILED, Outcome, Stopped, say_briefly, warnings_at_the_end
from eulermotion.support.errors import InputError, OutputError

_WAKING = 0.2  # seconds between two looks for Ctrl-C, which does not end a wait on Windows


@click.command(cls=ByJob, short_help="Rearrange a layout by hand, in the browser.")
@click.option("-o", "--output", metavar="LAYOUT.json", help="Where to save, and resume from.")
@click.option("--port", type=click.IntRange(0, 65535), default=0, metavar="N", help="To listen on.")
@click.option("--no-browser", is_flag=True, help="Only print the page's address.")
@style_flags
@like_flag
@layout_flags
@input_flags
def edit(
    inputs: Inputs,
    output: str | None,
    port: int,
    no_browser: bool,
    like: str | None,
    style: dict[str, Any],
    settings: dict[str, Any],
) -> Outcome:
    """Open INPUT in the browser, and drag its contours, elements and names about.

    INPUT is anything that `render` takes. Each edit is saved at once to a layout file, which
    `render` and `edit` accept. Without -o, europe.yaml is saved as europe.edited.json in this
    folder. The same command resumes from there. Stop with Ctrl-C.
    """
    import webbrowser

    from eulermotion.api.calls import read
    from eulermotion.api.layout import Layout, key_frames_of
    from eulermotion.editor.api.talk import broken_slides
    from eulermotion.editor.page.document import Document
    from eulermotion.editor.page.opening import Opening
    from eulermotion.editor.page.saving import SavedFile
    from eulermotion.editor.page.server import serving
    from eulermotion.editor.solver import giving_way
    from eulermotion.io.read.layout.signature import is_layout_file
    from eulermotion.io.write import job
    from eulermotion.support.compiling import expect_compiling

    if output is not None and Path(output).suffix.lower() != ".json":
        raise InputError(f"{output}: edits are saved as a layout file, whose name ends in .json")
    data = [path for path in inputs.paths if not is_layout_file(Path(path))]
    with warnings_at_the_end():
        source, earlier = inputs.read(), None if like is None else read(like)
        if not isinstance(earlier, Layout | None):
            raise InputError(f"{like}: --like needs a layout file")
        opening = Opening(source, inputs.paths, inputs.options, earlier, settings, style)
        (target,) = writable_outputs([output or str(opening.usual_file())], data)
        file = SavedFile(target.path)
        expect_compiling(giving_way.warm_up, job.warm_up)
        document = Document(opening.editor(file), file, opening)
        broken = broken_slides(key_frames_of(document.editor.layout))
        say_briefly("note", opening.notes)
        say_briefly(
            "note", [f"slide {n + 1} is left out until mended: {broken[n]}" for n in broken]
        )
    try:
        with serving(document, port) as address:
            click.echo(f"{address}\nEdits are saved to {file.path}. Press Ctrl-C to stop.")
            if not no_browser:
                webbrowser.open(address)
            while True:
                time.sleep(_WAKING)
    except Stopped:  # it is how editing ends
        where = file.path.parent / file.whereabouts
        click.echo(f"Saved {where}" if file.written else "Nothing was edited")
    except OutputError as error:  # after Ctrl-C, the guard would say only that it stopped
        say_briefly("error", [str(error)])
        return Outcome(FAILED)
    return Outcome(0)
