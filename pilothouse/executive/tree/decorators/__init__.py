"""Built-in nodes with one child."""
