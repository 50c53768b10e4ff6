"""The leaves of the task trees, and the tasks' ready checks."""
