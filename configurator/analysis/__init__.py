"""Check, explain and explore a problem, and run many."""
