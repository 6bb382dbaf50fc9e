"""The designs of simulated cohorts."""
