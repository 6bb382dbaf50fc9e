"""From any model and a person or a family to an assessment."""
