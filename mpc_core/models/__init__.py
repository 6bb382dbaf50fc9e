"""What every model answers, its files, and loading one by name. Each kind of model has a folder here."""
