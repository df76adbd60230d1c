"""A formula from what `recorder/` has seen a script do."""
