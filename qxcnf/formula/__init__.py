"""The formula, its parts, and the names, kinds and costs of what is in it."""

from qxcnf import former_names

# Pickles from before 0.2.0 may name this package for a module.
__getattr__ = former_names.forwarding_to(
    dict.fromkeys(["Formula", "Section"], "qxcnf.formula.formula")
)
