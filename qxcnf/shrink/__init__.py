"""Shrinking a working set: the oracle, its predicates, and one file a technique."""
