"""Scores a run from true motion, never from what the autonomy believes."""
