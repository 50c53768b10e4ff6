"""From XML files to a checked blueprint."""
