"""What the submarine has seen on the seabed."""
