"""Samplers, diagnostics and information criteria, for any log density."""
