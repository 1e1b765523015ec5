"""Simplifies a problem before the search, and lays it out in arrays for the kernels."""
