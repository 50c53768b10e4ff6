"""Turns sensor messages into the world model."""
