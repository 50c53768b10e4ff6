"""Reaching the judges through the shore station, as the rules of 2026 require."""
