"""MAVLink: an ArduPilot Rover boat, an ArduSub submarine, and their telemetry logs."""
