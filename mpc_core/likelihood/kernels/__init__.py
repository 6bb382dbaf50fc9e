"""The numba code of the likelihood."""
