"""People and families, and the files that hold them."""
