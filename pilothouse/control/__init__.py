"""Turns orders into thruster commands."""
