"""CPMpy's expressions as constraints. CPMpy is never imported for a formula that has none."""
