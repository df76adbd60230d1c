"""The layering of the package, and its wheel."""

import ast
import subprocess
import sys
import zipfile

import pytest

from tests.support import CAR, ROOT, run

# A part may import only the parts after it.
LAYERS = """__main__ cli __init__ api report run search sat dimacs
results formula quickxplain words errors"""
ONLY_IN = {"pysat": "sat", "pysolvers": "sat", "click": "cli"}


@pytest.mark.parametrize("path", sorted((ROOT / "qxcnf").rglob("*.py")), ids=str)
def test_imports_point_down(path):
    layers = LAYERS.split()
    part = path.relative_to(ROOT / "qxcnf").parts[0].removesuffix(".py")
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        modules = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
        for module in [node.module] if isinstance(node, ast.ImportFrom) else modules:
            package, target, *_ = [*module.split("."), "__init__"]
            assert ONLY_IN.get(package, part) == part
            if package == "qxcnf":
                assert layers.index(target) >= layers.index(part)
                assert target != "sat" or part not in ("cli", "report")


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
