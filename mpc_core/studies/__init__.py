"""Simulation, validation and the other analyses of the paper."""
