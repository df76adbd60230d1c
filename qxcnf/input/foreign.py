"""Objects of other libraries, and where to turn with those that qxcnf does not read."""

from qxcnf.errors import UsageError

_POINTERS = {
    "z3": "Z3's, which qxcnf does not read: the manual's recipe \"With Z3\" turns it into clauses, "
    "and Z3's own assert_and_track() and unsat_core() give a core",
    "pulp": "PuLP's, which qxcnf does not read: save the model with writeLP(), "
    "and ask an LP solver such as HiGHS for an IIS",
    "ortools": "OR-Tools', of which qxcnf takes only a whole CpModel, by itself",
}


def package_of(thing: object) -> str:
    """The first that is known to qxcnf among those of its classes, or ""."""
    packages = (kind.__module__.partition(".")[0] for kind in type(thing).__mro__)
    return next((package for package in packages if package in _POINTERS), "")


def is_cp_model(thing: object) -> bool:
    return package_of(thing) == "ortools" and hasattr(thing, "export_to_file")


def refuse_foreign(thing: object, where: str = "") -> None:
    if type(thing) not in (list, tuple, dict, int) and (package := package_of(thing)):
        raise UsageError(f"{where}this {type(thing).__name__} is {_POINTERS[package]}")
