"""Shares a demanded force among the thrusters."""
