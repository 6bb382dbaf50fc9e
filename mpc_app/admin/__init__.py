"""What a signed-in researcher can do, and what keeps everyone else out."""
