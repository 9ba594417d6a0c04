"""The rulebook, the catalogues and the spec sheet; a spec bound to them is a problem."""
