"""Compiling the kernels with numba, and the cache that keeps them."""
