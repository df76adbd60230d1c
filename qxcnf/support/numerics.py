"""Importing what brings numpy with it."""

import os
from importlib import import_module
from typing import Any


def import_without_threads(module: str) -> Any:
    """Left to itself, numpy starts threads that nothing here uses."""
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    return import_module(module)
