"""The numba code of the pooled model."""
