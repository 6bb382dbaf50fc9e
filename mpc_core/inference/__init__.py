"""Samplers, diagnostics and information criteria."""
