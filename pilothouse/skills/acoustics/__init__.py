"""Finding and following a pinger."""
