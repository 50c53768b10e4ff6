"""The drivers of thrusters: Roboteq, CAN and a team's microcontroller."""
