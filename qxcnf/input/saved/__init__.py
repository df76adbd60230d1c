"""Saved answers, and the members that they stand for."""
