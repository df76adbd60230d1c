"""Shortages: a MUS beside the peers, its check, its reason and a repair."""

from itertools import product

from pysat.card import CardEnc, EncType
from pysat.formula import IDPool

from benchmarks import instances
from benchmarks.extraction import RIVALS, ours, peer
from benchmarks.timing import QXCNF, available, heading, row, timed
from qxcnf import build_formula, read_formula, write_formula

DAYS = 28
COVER = {"D": 3, "E": 2, "N": 2}  # for each 12 nurses
CAP = 16


def roster(nurses):
    """Four weeks that ask for 196 shifts from each 12 nurses, who may work 192."""
    pool = IDPool()
    works = {key: pool.id(key) for key in product(range(nurses), range(DAYS), COVER)}
    rules = {}
    for day, shift in product(range(DAYS), COVER):
        staff = [works[nurse, day, shift] for nurse in range(nurses)]
        rules[f"cover day {day} {shift}"] = CardEnc.equals(
            staff, COVER[shift] * nurses // 12, vpool=pool, encoding=EncType.totalizer
        )
    for nurse in range(nurses):
        for day in range(DAYS):
            shifts = [works[nurse, day, shift] for shift in COVER]
            rules[f"one shift {nurse} {day}"] = CardEnc.atmost(shifts, 1, encoding=EncType.pairwise)
            if day:
                rest = [-works[nurse, day - 1, "N"], -works[nurse, day, "D"]]
                rules[f"rest {nurse} {day}"] = [rest]
        month = [works[nurse, day, shift] for day, shift in product(range(DAYS), COVER)]
        rules[f"cap {nurse}"] = CardEnc.atmost(month, CAP, vpool=pool, encoding=EncType.totalizer)
    return build_formula(rules, names=pool)


def run(given, settings):
    peers = available(RIVALS, settings)
    yield "Seconds / peak MB. mcsmus and muser2 take it on trust that a formula is unsatisfiable.\n"
    yield heading("instance", "MUS size", "mus", "verify", "explain", "mcs", *peers)
    for instance in given if settings.corpus else _rosters(settings):
        options = []
        formula = read_formula(instance.path)
        if not formula.groups and len(formula.provenance.sections) > 1:
            options = ["--sections"]
            formula = read_formula(instance.path, sections=True)
            instance = instances.write(instance.name, formula, settings.scratch, instance.path)
        search = timed(ours(instance, *options), settings)
        if search.satisfiable:
            continue
        answer = settings.scratch / "answer"
        answer.write_text(search.output)
        runs = [search, timed([*QXCNF, "verify", instance.path, answer, *options], settings)]
        runs += [timed([*QXCNF, q, instance.path, *options], settings) for q in ("explain", "mcs")]
        commands = [peer(name, instance) for name in peers]
        runs += [command and timed(command, settings) for command in commands]
        size = len({formula.owners[index - 1] for index in map(int, search.numbers)})
        if formula.numbered:
            size = len(search.numbers)
        yield row(instance.name, size, *map(_cell, runs))


def _rosters(settings):
    for nurses in (12, 120):
        path = settings.scratch / "roster.cnf"
        formula = roster(nurses)
        write_formula(formula, path)
        yield instances.write(f"roster of {nurses}", formula, settings.scratch, path)


def _cell(run):
    if run is None:
        return "no groups"
    return f"{run} / {run.megabytes:.0f}" if run.done else run
