"""One minimal correction subset."""
