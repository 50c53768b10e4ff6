"""Animals to circle, and animals to keep away from."""
