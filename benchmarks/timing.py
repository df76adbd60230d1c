"""Timing whole processes, and the arithmetic of the tables."""

import shutil
import statistics
import subprocess
import sys
from argparse import Namespace
from pathlib import Path
from typing import NamedTuple

QXCNF = [sys.executable, "-m", "qxcnf"]


class Run(NamedTuple):
    seconds: float  # twice the limit, if it did not finish
    megabytes: float
    state: str  # done, timeout or failed
    output: str

    @property
    def done(self):
        return self.state == "done"

    @property
    def satisfiable(self):
        return "s SATISFIABLE" in self.output

    @property
    def numbers(self):
        """The non-zero numbers of its v lines."""
        lines = (line.split()[1:] for line in self.output.splitlines() if line.startswith("v "))
        return [word for words in lines for word in words if word != "0"]

    def __str__(self):
        return f"{self.seconds:.2f}" if self.done else self.state


def timed(command, settings, cores=1, limit=None, also_done="is SATISFIABLE"):
    """`also_done` is text that marks an answer, whatever the exit code. The default is MUSer2's."""
    limit, output = limit or settings.limit, settings.scratch / "output"
    launcher = [sys.executable, "-S", Path(__file__).with_name("launcher.py"), limit, cores, output]
    runs = []
    while len(runs) < settings.repeat and all(run.done for run in runs):
        report = subprocess.check_output(list(map(str, launcher + command)), text=True)
        seconds, kib, code = map(float, report.split())
        text = output.read_text(errors="replace")
        answered = code in (0, 10, 20) or also_done in text
        state = "timeout" if seconds >= limit else "done" if answered else "failed"
        seconds = seconds if state == "done" else 2 * limit
        runs.append(Run(seconds, kib * 1024 / 1e6, state, text))
    return min(runs)


def import_seconds(settings):
    """The time to start Python and import what qxcnf imports of other packages."""
    often = Namespace(**{**vars(settings), "repeat": 30})
    return timed([sys.executable, "-c", "import click, pysolvers"], often).seconds


def start_up_seconds(settings):
    """The time that qxcnf takes for a formula of two clauses."""
    path = settings.scratch / "tiny.cnf"
    path.write_text("p cnf 1 2\n1 0\n-1 0\n")
    return timed([*QXCNF, "mus", path], settings).seconds


def available(names, settings):
    return [name for name in names if shutil.which(name) and name not in settings.without]


def verified(instance, run, settings):
    if not run.done or run.satisfiable:
        return "-"
    return check(instance, run.output)


def check(instance, answer):
    """Have `qxcnf verify` judge one of our answers. A refuted answer ends the benchmark."""
    command = [*QXCNF, "verify", instance.path, "-", "-q", "--timeout", "600"]
    done = subprocess.run(command, input=answer, text=True, capture_output=True)
    if done.returncode not in (0, 3):
        sys.exit(f"{instance.name}: {done.stdout}{done.stderr}")
    return "ran out" if done.returncode else "yes"


def row(*cells):
    return "| " + " | ".join(map(str, cells)) + " |"


def heading(*cells):
    return row(*cells) + "\n" + row("---", *["--:"] * (len(cells) - 1))


def mean(ratios):
    """The geometric mean, as text."""
    ratios = list(ratios)
    return f"{statistics.geometric_mean(ratios):.2f}× ({len(ratios)} files)" if ratios else "n/a"
