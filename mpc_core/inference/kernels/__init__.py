"""The numba code of the samplers."""
