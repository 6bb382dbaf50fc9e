"""The model: its specification, its posterior draws and their files, and the risks that follow."""
