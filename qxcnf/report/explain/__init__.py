"""Reasons: their formats, and the sentences that text and HTML share."""
