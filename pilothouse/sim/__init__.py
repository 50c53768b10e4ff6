"""The simulated water, boat, sensors and referee."""
