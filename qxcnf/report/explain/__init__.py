"""Reasons: a file for each format, and the sentences that text and HTML share."""
