"""The file that the script's interpreter is given. It loads this folder as a package of its own."""

import os
import sys
from importlib import import_module
from importlib.util import module_from_spec, spec_from_file_location

PACKAGE = "_qxcnf_recorder"  # the script may import a qxcnf of its own

if __name__ == "__main__":
    if sys.version_info < (3, 10):  # noqa: UP036
        sys.exit("qxcnf: a script is recorded only under Python 3.10 or later")
    folder = os.path.dirname(__file__)
    has_own_folder = sys.path[0] == os.path.realpath(folder)  # not under PYTHONSAFEPATH
    if has_own_folder:
        del sys.path[0]
    spec = spec_from_file_location(PACKAGE, os.path.join(folder, "__init__.py"))
    assert spec
    sys.modules[PACKAGE] = module_from_spec(spec)
    import_module(f"{PACKAGE}.running").main(sys.argv[1:], has_own_folder)
