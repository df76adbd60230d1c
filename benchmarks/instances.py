"""The instances of a run, each with a cleaned copy for the peers."""

import csv
import random
import re
import sys
from pathlib import Path
from typing import NamedTuple

from benchmarks.families import FAMILIES
from qxcnf import InputError, read_formula
from qxcnf.formula.formula import formula_of

_INSTANCE = re.compile(r"\.([gw]?cnf|dimacs|opb)(\.(gz|bz2|xz))?$")


class Instance(NamedTuple):
    name: str
    path: Path  # for qxcnf
    clean: Path  # plain CNF, or GCNF if there are groups or background
    weighted: Path | None  # for PySAT's scripts, which read no groups
    costed: Path | None  # the same with the weights of the original

    @property
    def grouped(self):
        return self.clean.suffix == ".gcnf"


def collect(settings):
    """Yield instances one at a time, so that none is prepared while another is timed."""
    if settings.corpus:
        sources = {str(path.relative_to(settings.corpus)): path for path in _files(settings)}
    else:
        sources = FAMILIES
    for name, source in sources.items():
        if not re.search(settings.match, name):
            continue
        path = source if settings.corpus else None
        try:
            formula = read_formula(path) if path else source()
        except InputError as error:
            print(f"refused: {error}", file=sys.stderr)
            continue
        if not settings.shuffle:
            yield write(Path(name).name, formula, settings.scratch, path)
        for seed in settings.shuffle or []:
            yield write(f"{Path(name).name} #{seed}", shuffled(formula, seed), settings.scratch)


def _files(settings):
    if not settings.tier:
        return sorted(path for path in settings.corpus.rglob("*") if _INSTANCE.search(path.name))
    with open(settings.corpus / "MANIFEST.tsv", encoding="utf-8") as manifest:
        rows = csv.DictReader(manifest, delimiter="\t")
        return [settings.corpus / row["path"] for row in rows if row["tier"] in settings.tier]


def shuffled(formula, seed):
    rng = random.Random(seed)
    variables = sorted({abs(literal) for clause in formula.clauses for literal in clause})
    new = {
        v: rng.choice((1, -1)) * n for n, v in enumerate(rng.sample(variables, len(variables)), 1)
    }
    new |= {-v: -n for v, n in new.items()}
    order = rng.sample(range(len(formula.clauses)), len(formula.clauses))
    groups = {at: formula.groups[old] for at, old in enumerate(order) if old in formula.groups}
    return formula_of([tuple(map(new.get, formula.clauses[old])) for old in order], groups)


def write(name, formula, folder, original=None):
    def save(file_name, extra, prefix):
        path = folder / file_name
        with open(path, "w", encoding="ascii") as file:
            counts = formula.last_variable, len(formula.clauses)
            print("p", path.suffix[1:], *counts, *extra, file=file)
            for owner, clause in zip(formula.owners, formula.clauses, strict=True):
                print(*prefix(owner), *clause, 0, file=file)
        return path

    def save_weighted(file_name, costs):
        top = sum(costs) + 1
        return save(file_name, [top], lambda owner: [top if owner < 0 else costs[owner]])

    if not formula.groups:
        clean = weighted = save("instance.cnf", [], lambda owner: [])
    else:
        clean = save("instance.gcnf", [formula.size], lambda owner: [f"{{{owner + 1}}}"])
        ungrouped = formula.size + len(formula.background) == len(formula.clauses)
        weighted = save_weighted("instance.wcnf", [1] * formula.size) if ungrouped else None
    costed = weighted
    if weighted and formula.content.weights:
        costs = [formula.content.weights[formula.first_position(m)] for m in range(formula.size)]
        costed = save_weighted("costed.wcnf", [c if c == int(c) else float(c) for c in costs])
    return Instance(name, original or clean, clean, weighted, costed)
