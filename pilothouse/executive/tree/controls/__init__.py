"""Built-in nodes with several children."""
