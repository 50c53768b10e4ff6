"""Stand-ins for a skill's surroundings, so that its test is a few lines."""
