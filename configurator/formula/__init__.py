"""Formulas: parsed from text, evaluated with NumPy, typeset for reports."""
