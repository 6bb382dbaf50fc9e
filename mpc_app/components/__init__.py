"""Pieces of layout that several pages share."""
