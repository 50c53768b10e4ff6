"""The `devices` and `network` of a boat file: what a real boat is plugged into."""
