"""The examples in the README and the manual run as printed."""

import doctest
import os
import re
import shlex
import subprocess
import sys

import pytest

from qxcnf import write_formula
from tests.support import COMMAND, ROOT

PAGES = {
    path: path.read_text(encoding="utf-8")
    for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
}
EXAMPLES = [
    example.partition("\n")[::2]
    for text in PAGES.values()
    for block in re.findall(r"^```console\n(.*?)^```", text, re.MULTILINE | re.DOTALL)
    for example in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]
]


@pytest.mark.skipif(sys.platform == "win32", reason="needs a POSIX shell")
@pytest.mark.parametrize(
    ("command", "expected"), EXAMPLES, ids=[example[0] for example in EXAMPLES]
)
def test_shell_examples(command, expected, tmp_path):
    script = tmp_path / "qxcnf"
    script.write_text(f'#!/bin/sh\nexec {shlex.join(COMMAND)} "$@"\n')
    script.chmod(0o755)
    (tmp_path / "docs").symlink_to(ROOT / "docs")
    settings = {"PYTHONIOENCODING": "utf-8", "PATH": f"{tmp_path}:{os.environ['PATH']}"}
    settings |= {"PYTHONPATH": str(ROOT), "VIRTUAL_ENV": sys.prefix}
    done = subprocess.run(
        ["sh", "-c", command],
        cwd=tmp_path,
        env={**os.environ, **settings},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
    )
    output = re.sub(r" +$", "", done.stdout, flags=re.MULTILINE)
    assert doctest.OutputChecker().check_output(expected, output, doctest.ELLIPSIS), output


def run_examples(page):
    """Run a page's Python examples, and return their variables. Blank lines count as output."""
    blocks = re.findall(r"^```pycon\n(.*?)\n*^```", PAGES[ROOT / page], re.MULTILINE | re.DOTALL)
    text = "\n\n".join(re.sub(r"^$", "<BLANKLINE>", block, flags=re.MULTILINE) for block in blocks)
    test = doctest.DocTestParser().get_doctest(text, {}, page, page, 0)
    failed, tried = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test, clear_globs=False)
    assert tried and not failed
    return test.globs


def test_python_examples(monkeypatch):
    monkeypatch.chdir(ROOT)
    run_examples("docs/python.md")


@pytest.mark.large_import
def test_the_roster_of_the_tutorial_is_the_saved_one(tmp_path, monkeypatch):
    monkeypatch.chdir(ROOT)
    for package in ("cpmpy", "z3"):
        pytest.importorskip(package)
    write_formula(run_examples("docs/debugging.md")["formula"], tmp_path / "week.cnf")
    assert (tmp_path / "week.cnf").read_text() == (ROOT / "docs/examples/week.cnf").read_text()


def test_the_readme_is_short():
    assert PAGES[ROOT / "README.md"].count("\n") <= 100


@pytest.mark.parametrize("page", PAGES, ids=lambda path: path.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", PAGES[page]):
        path = (page.parent / target).resolve() if target else page
        assert path.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [
                re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings
            ]
