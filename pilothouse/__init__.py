"""Pilothouse: a mission executive for autonomous boats."""
