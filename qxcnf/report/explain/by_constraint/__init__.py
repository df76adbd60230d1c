"""A reason over whole constraints, in sentences."""
