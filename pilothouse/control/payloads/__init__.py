"""Control of the hydrophone arm, the turret and the submarine."""
