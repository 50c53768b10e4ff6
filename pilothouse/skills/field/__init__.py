"""A field of obstacles between four corner buoys, with totems in it."""
