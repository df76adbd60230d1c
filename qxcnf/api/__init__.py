"""The Python interface: functions that make and save a formula, and one for each question."""

from importlib import import_module

import_module("qxcnf.storage.plain")  # whatever these functions return can then be pickled
