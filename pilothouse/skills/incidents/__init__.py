"""Answering the judges' calls for assistance."""
