"""Fault simulation. `rounds.py` says why it is sound, and drives the other files."""
