"""The parts of the admin page, each with its callbacks. The guard refuses all of them without a sign-in."""
