"""Finding gates among mapped buoys, and going through them."""
