"""Inheritance, kinship, and peeling of any evidence per person. Nothing here knows of cancer."""
