"""Pickles of formulas and results: those that are made now, and those of earlier releases."""
