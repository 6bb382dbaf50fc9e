"""The numba code of peeling."""
