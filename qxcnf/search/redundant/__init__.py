"""The members that the others imply."""
