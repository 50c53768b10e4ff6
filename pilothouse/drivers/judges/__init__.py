"""Links to a competition's judges: what each protocol says, and how it gets there."""
