"""Plotly figures, built from results that the library has already computed."""
