"""The layering of the package, and its wheel."""

import ast
import subprocess
import sys
import zipfile
from graphlib import TopologicalSorter

from tests.support import CAR, ROOT, run

# A part may import only the parts after it.
LAYERS = """__main__ cli __init__ storage api questions report process reasons search proof
solvers input answers formula recorder former_names options quickxplain tuning support errors"""
ONLY_IN = {
    "pysat": "solvers/sat/",
    "pysolvers": "solvers/sat/",
    "highspy": "solvers/counting/",
    "click": "cli/",
    "pindakaas": "formula/inequalities.py",
    "cpmpy": ("input/cpmpy.py", "formula/cpmpy/", "solvers/cpsat/"),
    "ortools": "solvers/cpsat/",
}
UNKNOWN_TO = {
    "cli": "search solvers",
    "api": "search solvers",
    "questions": "solvers.sat solvers.counting",
    "report": "process search solvers reasons",
    "process": "reasons search.mus proof input formula answers",
    "reasons": "input",
    "search": "input solvers.counting.solver solvers.counting.shortages",
    "solvers": "input",
}
SOURCES = {path: ast.parse(path.read_bytes()) for path in sorted((ROOT / "qxcnf").rglob("*.py"))}


def imports_of(tree):
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and not node.level:
            is_part = node.module == "qxcnf" and node.names[0].name in LAYERS.split()
            yield f"qxcnf.{node.names[0].name}" if is_part else node.module


def test_imports_point_down():
    layers = LAYERS.split()
    for path, tree in SOURCES.items():
        place = path.relative_to(ROOT / "qxcnf")
        part = place.parts[0].removesuffix(".py")
        for module in imports_of(tree):
            package, target, *_ = [*module.split("."), "__init__"]
            assert place.as_posix().startswith(ONLY_IN.get(package, "")), (place, module)
            if package == "qxcnf":
                assert layers.index(target) >= layers.index(part), (place, module)
                unknown = tuple(f"qxcnf.{name}" for name in UNKNOWN_TO.get(part, "").split())
                assert not module.startswith(unknown), (place, module)


def test_the_recorder_needs_only_the_standard_library():
    for path, tree in SOURCES.items():
        if path.parent.name == "recorder":
            assert {name.partition(".")[0] for name in imports_of(tree)} <= sys.stdlib_module_names


def test_only_counting_reads_its_flags():
    for path, tree in SOURCES.items():
        if "counting" not in path.parts:
            read = {node.attr for node in ast.walk(tree) if isinstance(node, ast.Attribute)}
            assert read.isdisjoint({"is_waiting", "is_futile", "is_started"}), path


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


def test_every_shared_constant_is_used():
    code = "".join(map(ast.unparse, SOURCES.values()))
    for node in SOURCES[ROOT / "qxcnf" / "tuning.py"].body:
        if isinstance(node, ast.Assign) and not node.targets[0].id.startswith("_"):
            assert f"tuning.{node.targets[0].id}" in code


def test_no_two_public_classes_have_one_name():
    classes = (node for tree in SOURCES.values() for node in tree.body)
    names = [node.name for node in classes if isinstance(node, ast.ClassDef)]
    assert not [name for name in names if names.count(name) > 1 and not name.startswith("_")]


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
