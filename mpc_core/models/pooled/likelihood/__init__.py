"""The exact family likelihood and its gradient."""
