"""Cancer risk in Li-Fraumeni syndrome."""
