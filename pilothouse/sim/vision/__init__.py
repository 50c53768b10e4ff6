"""Rendered camera frames, above the water and under it."""
