"""Your skills and tasks. Pilothouse finds every node class and `Task` in this package."""
