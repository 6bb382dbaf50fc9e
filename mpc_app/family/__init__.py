"""Counseling a family: the page, and the results that it shares with the command and the routes."""
