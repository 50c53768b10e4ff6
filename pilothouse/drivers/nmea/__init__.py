"""NMEA 0183: position, heading, attitude, wind, depth and AIS."""
