"""The formula, and the names, kinds and costs of what is in it."""
