"""Raw LiDAR: spinning scanners on a boat that rolls, and the sensor that measures the roll."""

import math
import random

import numpy as np

from pilothouse.drivers.mailbox import Mailbox
from pilothouse.sim.scene import Scene
from pilothouse.sim.sea import Sea
from pilothouse.sim.sensors import rays
from pilothouse.sim.sensors.spray import Spray
from pilothouse.sim.solids import build_solids, own_hull, table
from pilothouse.world.beliefs import Motion
from pilothouse.world.compiled import Floats
from pilothouse.world.geometry import Pose, wrap
from pilothouse.world.raw_messages import Attitude, Sweep
from pilothouse.world.rigid import carried
from pilothouse.world.scanners import SWEEP_SECONDS, Scanner
from pilothouse.world.vessel import Boat

# The moments in a sweep at which the boat's pose is worked out, as shares of it still to come.
_KNOTS = (1.0, 0.5, 0.0)
# Returns from further off than the boat file's range are cast too, for the pipeline to drop.
_BEYOND_RANGE = 3.0


class SimScanners:
    def __init__(self, boat: Boat, scene: Scene, sea: Sea, chance: random.Random) -> None:
        self._boat = boat
        self._sea = sea
        self._chance = chance
        self._draws = np.random.default_rng(chance.getrandbits(64))
        self.solids = build_solids(scene, chance)
        self._spray = Spray(boat.hull, sea.wind_speed, chance)
        hull = own_hull(boat.hull, min(each.height for each in boat.scanners))
        self._heads = [_Head(each, hull, self._draws) for each in boat.scanners]
        bias = math.radians(boat.sensors.attitude.bias_deg)
        self._biases = [chance.gauss(0.0, bias) for _ in ("roll", "pitch")]
        self.sweeps: Mailbox[Sweep] = Mailbox()
        self.attitude: Mailbox[Attitude] = Mailbox()

    def step(self, time: float, dt: float, motion: Motion, faults: frozenset[str]) -> None:
        ages = [share * SWEEP_SECONDS for share in _KNOTS]
        poses = np.array(
            [self._sea.ride(self._boat.hull, _earlier(motion, age), time - age) for age in ages]
        )
        noise = math.radians(self._boat.sensors.attitude.noise_deg)
        for age, tilts in zip(ages[1:], (poses[1:, 3:5] + self._biases).tolist(), strict=True):
            self.attitude.post(Attitude(time - age, *(self._chance.gauss(t, noise) for t in tilts)))
        if "lidar" in faults:
            return
        solids = self.solids.near(motion.point, self._boat.sensors.lidar.range + _BEYOND_RANGE, dt)
        if spray := self._spray.step(time, dt, motion):
            solids = np.concatenate([solids, table(spray)])
        for head in self._heads:
            self.sweeps.post(head.sweep(solids, self.solids.corners, self._sea, poses, time))


class _Head:
    def __init__(self, scanner: Scanner, hull: Floats, draws: np.random.Generator) -> None:
        self._name, self._mount, self._draws = scanner.name, np.array(scanner.mount), draws
        optics = scanner.optics
        elevations = np.radians(np.linspace(optics.lowest_deg, optics.highest_deg, optics.beams))
        azimuths = np.linspace(0, math.tau, optics.columns, endpoint=False)
        self._fan = [
            np.column_stack([np.cos(each), np.sin(each)]) for each in (elevations, azimuths)
        ]
        # The boat's own hull stays put in the scanner's view, so it is cast once.
        self._hull = np.zeros((2, optics.columns, optics.beams))
        self._hull[0] = math.inf
        frames, flat_calm = carried(np.zeros((2, 6)), self._mount), np.zeros((0, 5))
        beams, spokes = self._fan
        depth, shine = self._hull
        rays.cast(
            hull, np.zeros((0, 2)), flat_calm, 0.0, frames, beams, spokes, depth, shine, draws
        )
        self._view = self._hull.copy()

    def sweep(self, solids: Floats, corners: Floats, sea: Sea, poses: Floats, time: float) -> Sweep:
        (beams, spokes), (depth, shine), draws = self._fan, self._view, self._draws
        self._view[:] = self._hull
        frames = carried(poses, self._mount)
        rays.cast(solids, corners, sea.trains, time, frames, beams, spokes, depth, shine, draws)
        rays.add_water(sea.trains, time, frames, beams, spokes, depth, shine, draws)
        return Sweep(time, self._name, rays.gather(beams, spokes, depth, shine, draws))


def _earlier(motion: Motion, age: float) -> Pose:
    place = motion.pose.to_world(-age * motion.surge, -age * motion.sway)
    return Pose(*place, wrap(motion.heading) - age * motion.yaw_rate)
