"""Drawings of trees, and descriptions of the palette."""
