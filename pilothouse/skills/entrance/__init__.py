"""Three gates side by side, one of them marked by a pinger."""
