"""Small tools that know nothing of SAT."""
