"""The peers that take inequalities: `python linear_peers.py cpmpy|highs ROWS.json`.

A row is its member (-1 for background), its literals, their weights, and the most they may weigh.
"""

import json
import sys


def cpmpy_mus(rows):
    import cpmpy
    from cpmpy.tools.explain import mus

    highest = max(abs(literal) for _, literals, _, _ in rows for literal in literals)
    variables = cpmpy.boolvar(shape=highest + 1)
    members = {}
    for member, *row in rows:
        columns, coefficients, limit = _over_variables(*row)
        total = cpmpy.sum([c * variables[v] for v, c in zip(columns, coefficients, strict=True)])
        members.setdefault(member, []).append(total <= limit)
    hard = members.pop(-1, [])
    try:
        core = mus([cpmpy.all(constraints) for constraints in members.values()], hard)
    except AssertionError as error:
        if "must be UNSAT" not in str(error):
            raise
        return "s SATISFIABLE"
    return f"s UNSATISFIABLE\nc size {len(core)}"


def highs_iis(rows):
    """An IIS of the linear relaxation. Its elements are rows, not groups."""
    import highspy

    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("iis_strategy", int(highspy.IisStrategy.kIisStrategyIrreducible))
    columns = 1 + max(abs(literal) for _, literals, _, _ in rows for literal in literals)
    highs.addVars(columns, [0] * columns, [1] * columns)
    for _, *row in rows:
        variables, coefficients, limit = _over_variables(*row)
        highs.addRow(-highspy.kHighsInf, limit, len(variables), variables, coefficients)
    highs.run()
    if highs.getModelStatus() != highspy.HighsModelStatus.kInfeasible:
        sys.exit("the relaxation is feasible")
    _, iis = highs.getIis()
    return f"s UNSATISFIABLE\nc size {len(iis.row_index_)}"


def _over_variables(literals, weights, limit):
    coefficients = [w if literal > 0 else -w for literal, w in zip(literals, weights, strict=True)]
    limit += sum(coefficient for coefficient in coefficients if coefficient < 0)
    return list(map(abs, literals)), coefficients, limit


if __name__ == "__main__":
    with open(sys.argv[2], encoding="ascii") as file:
        print({"cpmpy": cpmpy_mus, "highs": highs_iis}[sys.argv[1]](json.load(file)))
