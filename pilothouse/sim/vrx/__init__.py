"""Imports Virtual RobotX worlds as courses."""
