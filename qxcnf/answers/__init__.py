"""What the searches return: sets, derivations and shortages."""
