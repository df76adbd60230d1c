"""The layering of the package, and its wheel."""

import ast
import subprocess
import sys
import zipfile
from graphlib import TopologicalSorter

import pytest

from tests.support import CAR, ROOT, run

# A part may import only the parts after it.
LAYERS = """__main__ cli __init__ former_names api questions report process searches explore
reasons shrink counting proof sat state input answers model quickxplain tuning support errors"""
ONLY_IN = {
    "pysat": "sat",
    "pysolvers": "sat",
    "click": "cli",
    "highspy": "counting",
    "pindakaas": "input",
    "cpmpy": "input",
}
UNKNOWN_TO = {
    "cli": "shrink sat",
    "api": "shrink sat",
    "report": "process shrink sat state",
    "process": "searches explore reasons shrink proof input model answers",
    "searches": "input",
    "explore": "input answers.results",
    "reasons": "input",
    "shrink": "input answers.results",
}
SOURCES = {path: ast.parse(path.read_bytes()) for path in sorted((ROOT / "qxcnf").rglob("*.py"))}


@pytest.mark.parametrize("path", SOURCES, ids=lambda path: str(path.relative_to(ROOT)))
def test_imports_point_down(path):
    layers = LAYERS.split()
    part = path.relative_to(ROOT / "qxcnf").parts[0].removesuffix(".py")
    for node in ast.walk(SOURCES[path]):
        modules = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
        for module in [node.module] if isinstance(node, ast.ImportFrom) else modules:
            is_module = module == "qxcnf" and node.names[0].name in layers
            package, target, *_ = [
                *module.split("."),
                node.names[0].name if is_module else "__init__",
            ]
            assert ONLY_IN.get(package, part) == part
            if package == "qxcnf":
                assert layers.index(target) >= layers.index(part)
                unknown = UNKNOWN_TO.get(part, "").split()
                assert not any(module.startswith(f"qxcnf.{name}") for name in unknown)


def test_no_modules_import_each_other_in_a_circle():
    def name(path):
        return ".".join(path.relative_to(ROOT).with_suffix("").parts)

    imports = {name(path): set() for path in SOURCES}
    for path, tree in SOURCES.items():
        for node in (node for node in ast.walk(tree) if isinstance(node, ast.ImportFrom)):
            modules = {node.module, *(f"{node.module}.{alias.name}" for alias in node.names)}
            imports[name(path)] |= modules & imports.keys()
    assert list(TopologicalSorter(imports).static_order())


def test_the_state_of_a_search_travels_as_one_object():
    for node in (node for tree in SOURCES.values() for node in ast.walk(tree)):
        if isinstance(node, ast.arguments):
            assert not {"working", "tally"} <= {argument.arg for argument in node.args}


def test_tuning_constants_stand_in_the_table_and_are_used():
    table = ROOT / "qxcnf" / "tuning.py"
    for part in ("counting", "explore", "reasons", "shrink"):
        for path in (table.parent / part).rglob("*.py"):
            for node in SOURCES[path].body:
                assert not (isinstance(node, ast.Assign) and isinstance(node.value, ast.Constant))
    code = "".join(map(ast.unparse, SOURCES.values()))
    for node in SOURCES[table].body:
        if isinstance(node, ast.Assign) and not node.targets[0].id.startswith("_"):
            assert f"tuning.{node.targets[0].id}" in code


def test_the_wheel_runs_outside_the_checkout(tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
        assert "qxcnf/py.typed" in wheel.namelist()
        assert all(name.startswith("qxcnf") for name in wheel.namelist())
    entry_points = next((tmp_path / "site").glob("*.dist-info/entry_points.txt")).read_text()
    assert "qxcnf = qxcnf.cli.main:entry" in entry_points
    assert "c clauses: 5 7\n" in run("mus", CAR, cwd=tmp_path / "site").stdout
