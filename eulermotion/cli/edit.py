"""eulermotion edit"""

import time
from itertools import count
from pathlib import Path
from typing import Any

import click

from eulermotion.cli.flags import (
    Inputs,
    input_flags,
    layout_flags,
    like_flag,
    warn_of_idle_settings,
    writable_outputs,
)
from eulermotion.cli.guard import Stopped
from eulermotion.support.errors import InputError

_WAKING = 0.2  # seconds between two looks for Ctrl-C, which does not end a wait on Windows


@click.command(short_help="Rearrange a layout by hand, in the browser.")
@click.option("-o", "--output", metavar="LAYOUT.json", help="Where every edit is saved.")
@click.option("--port", type=click.IntRange(0, 65535), default=0, metavar="N", help="To listen on.")
@click.option("--no-browser", is_flag=True, help="Only print the page's address.")
@like_flag
@layout_flags
@input_flags
def edit(
    inputs: Inputs,
    output: str | None,
    port: int,
    no_browser: bool,
    like: str | None,
    settings: dict[str, Any],
) -> None:
    """Open INPUT in the browser, and drag its contours, elements and names about.

    INPUT is anything that `render` takes, and is never changed. Each edit is saved at once to a
    layout file, which `render` and `edit` accept. Without -o, europe.yaml is saved as
    europe.edited.json in this folder. Stop with Ctrl-C.
    """
    import webbrowser

    from eulermotion.api.calls import lay_out
    from eulermotion.api.editing import Editor
    from eulermotion.editor.document import Document
    from eulermotion.editor.server import serving
    from eulermotion.sequence import warming
    from eulermotion.support.compiling import expect_compiling

    if output is not None and Path(output).suffix.lower() != ".json":
        raise InputError(f"{output}: edits are saved as a layout file, whose name ends in .json")
    (target,) = writable_outputs([output or _free_name(inputs.paths[0])], inputs.paths)
    source = inputs.read()
    expect_compiling(warming.drag, warming.move)
    warn_of_idle_settings(source, settings)
    document = Document(Editor(lay_out(source, like=like, **settings)), target.path)
    if target.path.exists() and not (like and target.replaces(Path(like))):
        advice = f"to go on from it, stop and add --like {target.path}"
        click.echo(f"eulermotion: note: the first edit replaces {target.path}; {advice}", err=True)
    with serving(document, port) as address:
        try:
            click.echo(f"{address}\nEdits are saved to {target.path}. Press Ctrl-C to stop.")
            if not no_browser:
                webbrowser.open(address)
            while True:
                time.sleep(_WAKING)
        except Stopped:
            pass  # it is how editing ends
    click.echo(f"Saved {target.path}" if document.written else "Nothing was edited")


def _free_name(source: str) -> str:
    stem = Path(source).stem.partition(".edited")[0]
    names = (f"{stem}.edited{f'-{n}' * (n > 1)}.json" for n in count(1))
    return next(name for name in names if not Path(name).exists())
