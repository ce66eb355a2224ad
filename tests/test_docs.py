"""The manual's examples run, page by page, in a folder that holds a copy of the samples."""

import re
import shlex
import shutil
import sys
import types
from pathlib import Path

import pytest
from click.testing import CliRunner

from eulermotion.cli import main

ROOT = Path(__file__).parent.parent
PAGES = {page.name: page for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]}
BLOCK = re.compile(r"^```(python|sh)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def text_of(name):
    return PAGES[name].read_text(encoding="utf-8")


def examples(name):
    """Each ```python block, and each `eulermotion` line of a ```sh block."""
    for language, code in BLOCK.findall(text_of(name)):
        if language == "python":
            yield language, code
            continue
        for line in code.replace("\\\n", " ").splitlines():
            if line.startswith("eulermotion "):
                yield language, line


@pytest.mark.parametrize("name", [name for name in PAGES if any(examples(name))])
def test_the_examples_run(name, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "samples", tmp_path / "samples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setitem(sys.modules, "example", script := types.ModuleType("example"))
    for language, code in examples(name):
        if language == "python":
            exec(compile(code, name, "exec"), vars(script))
            continue
        arguments = shlex.split(re.sub(r" > [\w./-]+$", "", code), comments=True)[1:]
        result = CliRunner().invoke(main, arguments, catch_exceptions=False)
        assert result.exit_code == 0, f"{code}\n{result.stderr}"


@pytest.mark.parametrize("name", PAGES)
def test_links_lead_somewhere(name):
    targets = re.findall(r"\]\((?!\w+:|#)([^)#]+)", BLOCK.sub("", text_of(name)))
    assert not [target for target in targets if not (PAGES[name].parent / target).exists()]


def test_every_flag_is_in_the_manual():
    manual = set(re.findall(r"--[\w-]+", " ".join(map(text_of, PAGES))))
    flags = {flag for command in main.commands.values() for p in command.params for flag in p.opts}
    assert {flag for flag in flags if flag.startswith("--")} <= manual
