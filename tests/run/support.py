import subprocess
import sys
from textwrap import dedent

from tests.support import COMMAND, flowed


def run_script(folder, *arguments, stdin="", **more):
    """`qxcnf run`, under this interpreter."""
    command = [*COMMAND, "run", "--python", sys.executable, *map(str, arguments)]
    return subprocess.run(
        command, cwd=folder, input=stdin, capture_output=True, encoding="utf-8", timeout=120, **more
    )


def run_plainly(folder, *arguments, stdin=""):
    command = [sys.executable, *arguments]
    return subprocess.run(command, cwd=folder, input=stdin, capture_output=True, encoding="utf-8")


def explained(folder, source, *options):
    """The text for a script that has no solution, on one line."""
    (folder / "s.py").write_text(dedent(source).lstrip(), encoding="utf-8")
    done = run_script(folder, *options, "s.py")
    assert done.returncode == 1, done.stderr
    return flowed(done.stdout)
