"""One skill for each order that control takes."""
