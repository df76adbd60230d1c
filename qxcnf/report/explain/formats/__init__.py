"""A reason as a whole output: a file for each format."""
