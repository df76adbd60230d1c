"""Reasons for a conflict among CPMpy's expressions: bounds, sums, domains and amounts."""
