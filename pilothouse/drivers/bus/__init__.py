"""Carries messages between the executive and its services, in any process or computer."""
