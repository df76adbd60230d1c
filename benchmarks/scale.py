"""The ends of the scale: five clauses, and two million."""

import re
import subprocess
import time
from argparse import Namespace
from contextlib import suppress
from pathlib import Path

from benchmarks.extraction import RIVALS, ours, peer
from benchmarks.families import planted
from benchmarks.instances import write
from benchmarks.timing import available, heading, import_seconds, row, timed, verified
from qxcnf.formula.formula import formula_of


def run(_instances, settings):
    tiny = write("five", formula_of([(-3,), (1, -2), (3, -2), (-1,), (2,)]), settings.scratch)
    often = Namespace(**{**vars(settings), "repeat": 30})
    imports = import_seconds(settings)
    start = timed(ours(tiny), often).seconds
    yield f"Five clauses: {start:.3f} s, {start / imports:.2f}× the imports' {imports:.3f} s.\n"
    peers = available(RIVALS, settings)
    yield heading(
        "clauses", "qxcnf s", "MB", "MB, all processes", *(f"{p} s / MB" for p in peers), "verified"
    )
    for clauses in (200_000, 2_000_000):
        instance = write("planted", planted(clauses), settings.scratch)
        found = timed(ours(instance), settings)
        theirs = [timed(peer(name, instance), settings) for name in peers]
        yield row(
            clauses,
            found,
            f"{found.megabytes:.0f}",
            _joint_megabytes(ours(instance)),
            *(f"{other} / {other.megabytes:.0f}" for other in theirs),
            verified(instance, found, settings),
        )


def _joint_megabytes(command):
    """The peak of parent and children together, shared pages counted once. Linux only."""
    peak = 0
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        while process.poll() is None:
            with suppress(OSError, TypeError):  # a process has just ended
                children = Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text()
                maps = [
                    Path(f"/proc/{pid}/smaps_rollup") for pid in [process.pid, *children.split()]
                ]
                peak = max(
                    peak, sum(int(re.search(r"Pss: +(\d+)", m.read_text())[1]) for m in maps)
                )
            time.sleep(0.01)
    return round(peak * 1024 / 1e6) or "-"
