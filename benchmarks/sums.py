"""Shortages with weights: as clauses beside MUSer2, and as OPB beside CPMpy and HiGHS."""

import json
import sys
from pathlib import Path

from benchmarks.extraction import ours, peer
from benchmarks.timing import QXCNF, available, heading, row, timed
from qxcnf import read_formula
from qxcnf.formula.constraints import linear_form

_LINEAR_PEERS = ("cpmpy", "highs")


def run(given, settings):
    yield "Seconds / peak MB. highs fails where only whole numbers make the conflict.\n"
    yield heading("instance", "status", "mus", "verify", "explain", "muser2", *_LINEAR_PEERS)
    for instance in given:
        search = timed(ours(instance), settings)
        runs = [search, None, None]
        if search.done and not search.satisfiable:
            answer = settings.scratch / "answer"
            answer.write_text(search.output)
            runs[1] = timed([*QXCNF, "verify", instance.path, answer], settings)
        if not search.satisfiable:
            runs[2] = timed([*QXCNF, "explain", instance.path], settings)
        runs += [command and timed(command, settings) for command in _peers(instance, settings)]
        status = "sat" if search.satisfiable else "unsat" if search.done else "-"
        yield row(instance.name, status, *map(_cell, runs))


def _peers(instance, settings):
    """Their commands: None for a peer that does not take this format, or is left out."""
    formula = read_formula(instance.path)
    if not formula.content.is_opb:
        muser2 = peer("muser2", instance) if available(["muser2"], settings) else None
        return [muser2, None, None]
    rows = settings.scratch / "rows.json"
    rows.write_text(json.dumps(list(_rows(formula))))
    script = Path(__file__).with_name("linear_peers.py")
    commands = [
        None if name in settings.without else [sys.executable, script, name, rows]
        for name in _LINEAR_PEERS
    ]
    return [None, *commands]


def _rows(formula):
    for start in range(len(formula.constraints)):
        for bound in linear_form(formula.constraints[start]).normalised():
            yield formula.owners[start], *bound


def _cell(run):
    if run is None:
        return "-"
    return f"{run} / {run.megabytes:.0f}" if run.done else run
