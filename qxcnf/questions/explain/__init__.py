"""Reasons: for one conflict, for all in turn, or for a claim."""
