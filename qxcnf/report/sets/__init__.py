"""Sets of members: a file for each format."""
