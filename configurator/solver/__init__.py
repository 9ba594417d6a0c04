"""Linear forms, pruning, the CP-SAT model and the search."""
