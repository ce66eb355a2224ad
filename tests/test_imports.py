"""Imports run one way, and the command line starts without the heavy libraries."""

import ast
import re
import subprocess
import sys
import tomllib
from importlib.metadata import packages_distributions
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
PACKAGE = ROOT / "eulermotion"
# A layer imports only itself and those of a lower rank.
LAYERS = (
    "support geometry model logic smoothing embedding labels sequence motion render "
    "io api editor cli"
)
RANKS = {layer: rank for rank, layer in enumerate(LAYERS.split())}
TOP = len(RANKS)
MOST_FILES = 15


def imports_of(path):
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, f"{path} has a relative import"
            yield from ([*node.module.split("."), alias.name] for alias in node.names)


@pytest.mark.parametrize("layer", RANKS)
def test_imports_run_one_way(layer):
    upward = [
        f"{path.name} imports {'.'.join(name)}"
        for path in (PACKAGE / layer).rglob("*.py")
        for name in imports_of(path)
        if name[0] == "eulermotion"
        and name[1:2] != [layer]
        and RANKS.get("".join(name[1:2]), TOP) >= RANKS[layer]
    ]
    assert not upward


def test_no_reader_needs_a_writer():
    names = (name for path in (PACKAGE / "io/read").rglob("*.py") for name in imports_of(path))
    assert not [name for name in names if name[1:3] == ["io", "write"]]


def test_rendering_places_no_names_and_plans_no_transition():
    names = (name for path in (PACKAGE / "render").rglob("*.py") for name in imports_of(path))
    barred = r"eulermotion\.(motion|labels\.names\.(placement|one_camera))\b"
    assert not [name for name in map(".".join, names) if re.match(barred, name)]


def test_every_folder_is_small_and_says_what_it_is_for():
    assert {path.parent.name for path in PACKAGE.glob("*/__init__.py")} == set(RANKS)
    for folder in {path.parent for path in PACKAGE.rglob("*.py")}:
        assert len(list(folder.glob("*.py"))) <= MOST_FILES, folder
        assert ast.get_docstring(ast.parse((folder / "__init__.py").read_bytes())), folder


def test_the_dependencies_are_the_libraries_that_are_imported():
    def normal(name):
        return re.match(r"[\w.-]+", name)[0].lower().replace("_", "-")

    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    modules = {name[0] for path in PACKAGE.rglob("*.py") for name in imports_of(path)}
    providers = packages_distributions()
    used = {normal(providers[m][0]) for m in modules - sys.stdlib_module_names - {"eulermotion"}}
    assert used == {*map(normal, project["dependencies"]), "matplotlib"}  # which is an extra


def test_help_imports_nothing_heavy():
    command = [sys.executable, "-X", "importtime", "-m", "eulermotion", "render", "--help"]
    run = subprocess.run(command, capture_output=True, text=True, check=True)
    imported = set(re.findall(r"\| +(\w+)", run.stderr))
    assert "--output" in run.stdout and "click" in imported
    assert not imported & {
        "numpy",
        "numba",
        "shapely",
        "scipy",
        "PIL",
        "yaml",
        "matplotlib",
        "ziamath",
    }


def test_a_plain_picture_loads_neither_matplotlib_nor_the_library_for_formulas():
    code = """import io, sys, eulermotion
eulermotion.lay_out({"conclusion": "A ∪ B"}).save(io.BytesIO(), format="png")
assert not {"matplotlib", "ziamath", "latex2mathml"} & sys.modules.keys()"""
    subprocess.run([sys.executable, "-X", "utf8", "-c", code], check=True)
