"""Side-by-side measurements: run `make bench`."""
