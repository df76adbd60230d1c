"""The import hook: it rewrites the user's modules, and patches each solver's once it is loaded."""

import builtins
import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec, SourceFileLoader
from importlib.util import decode_source
from types import CodeType, ModuleType

from . import hooks, solves
from .places import LIBRARIES, is_users
from .rewriting import HOOKS, NO_CALLERS, rewritten

# For each module of a library, the file in this folder and the function that patch it.
_PATCHES = {
    "pysat.formula": ("for_pysat", "patch_formulas"),
    "pysat.card": ("for_pysat", "patch_encoders"),
    "pysat.pb": ("for_pysat", "patch_encoders"),
    "pysat.solvers": ("for_pysat", "patch_solvers"),
    "pysat.examples.rc2": ("for_pysat", "patch_rc2"),
    "cpmpy": ("for_cpmpy", "patch"),
    "ortools.sat.python.cp_model": ("for_ortools", "patch"),
}
# What qxcnf will then need, and can import while the script runs.
_NEEDED = {"for_cpmpy": "cpmpy", "for_ortools": "ortools.sat.python.cp_model_helper"}


def compiled(path: str) -> CodeType:
    solves.tell("module", path)
    with open(path, "rb") as stream:
        data = stream.read()
    try:
        return compile(rewritten(decode_source(data), path), path, "exec", dont_inherit=True)
    except (SyntaxError, RecursionError, UnicodeError):
        pass
    return compile(data, path, "exec", dont_inherit=True)  # Python reports any fault in its way


class _Rewriting(SourceFileLoader):
    """It neither reads nor writes cached code."""

    def get_code(self, fullname: str) -> CodeType:
        return compiled(self.path)


class _Patching(SourceFileLoader):
    def exec_module(self, module: ModuleType) -> None:
        file, function = _PATCHES[self.name]
        patch = getattr(import_module(f"{__package__}.{file}"), function)
        if file in _NEEDED:
            solves.tell("library", _NEEDED[file])
        super().exec_module(module)
        patch(module)


class _Finder:
    def __init__(self, main_package: str) -> None:
        self._main_package = main_package

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        others = (each for each in sys.meta_path if each is not self and hasattr(each, "find_spec"))
        spec = next(filter(None, (each.find_spec(name, path, target) for each in others)), None)
        if spec is None or spec.origin is None or type(spec.loader) is not SourceFileLoader:
            return spec
        package = name.partition(".")[0]
        if name in _PATCHES:
            spec.loader = _Patching(name, spec.origin)
        elif package not in LIBRARIES and (package == self._main_package or is_users(spec.origin)):
            spec.loader = _Rewriting(name, spec.origin)
        return spec


def install(main_package: str) -> None:
    """`main_package` is the user's own even if it is installed."""
    setattr(builtins, HOOKS, hooks)
    setattr(builtins, NO_CALLERS, [()])
    sys.meta_path.insert(0, _Finder(main_package))
