"""Reads hydrophone recordings: WAV, NumPy and CSV files."""

from pilothouse.drivers.recordings.reader import read_recording

__all__ = ["read_recording"]
