"""Lays out courses from a seed."""
