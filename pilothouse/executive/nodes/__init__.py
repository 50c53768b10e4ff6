"""Nodes that talk to the executive: points, fallbacks, facts and guards."""
