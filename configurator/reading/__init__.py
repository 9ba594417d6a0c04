"""Bytes to text, tables, numbers and units, as people really save and type them."""
