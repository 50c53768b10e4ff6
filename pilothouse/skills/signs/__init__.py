"""Light codes, and the symbols on bays and targets."""
