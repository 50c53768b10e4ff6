"""What each order asks of the boat from moment to moment."""
