"""Going closer to make something out."""
