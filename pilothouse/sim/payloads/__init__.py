"""The simulated hydrophone arm, turret and submarine."""
