"""The interfaces between the autonomy and its devices."""
