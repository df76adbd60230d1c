"""Traces of QuickXPlain: a file for each format."""
