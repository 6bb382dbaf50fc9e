"""The family page: a family that the browser tab holds, its edits, and its results."""
