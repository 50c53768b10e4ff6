"""Decides what to do: trees, scheduler, supervisor and journal."""
