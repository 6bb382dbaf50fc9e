"""What a counselor asks of one family."""
