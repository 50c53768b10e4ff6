"""Imperfect views of the truth, behind the driver interfaces."""
