"""Finds a safe, smooth, timed path."""
