"""Builds a running boat from its configuration."""
