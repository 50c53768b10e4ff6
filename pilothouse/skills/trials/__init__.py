"""Open-loop manoeuvres that show how a hull answers its thrusters, and the room they need."""
