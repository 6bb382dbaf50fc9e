"""Cancer incidence and mortality in the general population."""
