"""Many MUSes from a small part of the formula, for the enumeration."""
