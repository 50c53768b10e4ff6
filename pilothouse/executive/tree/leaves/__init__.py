"""Built-in nodes without children."""
