"""The reactive layer: each control step, checks what the boat intends and may overrule it."""

import math
from collections.abc import Sequence

import numpy as np

from pilothouse.control import forecasts, votes
from pilothouse.control.clearance import gap_to, hull_discs, hull_gap_to
from pilothouse.control.limits import Limits
from pilothouse.control.obstacles import as_capsule
from pilothouse.control.pid import Setpoint
from pilothouse.control.tracking import Tracker
from pilothouse.world.beliefs import World
from pilothouse.world.compiled import Floats, compiled
from pilothouse.world.geometry import Line, wrap
from pilothouse.world.orders import VoteWeights
from pilothouse.world.vessel import Dynamics

# A dodge ends once the intended path has been safe for this long, whatever the vote would say.
_ALL_CLEAR_SECONDS = 3.0
# However near a hazard is, the boat may swing at this share of its yaw rate.
_LEAST_SWING = 0.25


class Avoidance:
    def __init__(self, dynamics: Dynamics, tracker: Tracker, turn_gain: float) -> None:
        self._discs = hull_discs(tracker.limits.length, tracker.limits.beam)
        self._tracker = tracker
        self._dynamics = dynamics
        self.turn_gain = turn_gain
        self._choice: votes.Choice | None = None
        self._chosen_at = self._risky_at = -math.inf

    def overrule(
        self,
        world: World,
        hazards: Floats,
        limits: Limits,
        leader: Floats,
        weights: VoteWeights,
        channel: Sequence[Line] = (),
    ) -> votes.Choice | None:
        """A course and speed to steer instead of following `leader`, if the vote goes that way."""
        horizon = limits.seconds_to_react
        last, self._choice = self._choice, None
        if not len(hazards):
            return None
        agility = self._agility(limits)
        motion = np.array(world.motion, dtype=np.float64)
        intent = forecasts.follow(motion, leader, agility)
        shares = np.array(weights, dtype=np.float64)
        margins = votes.Margins(
            0.8 * limits.least_margin, 0.7 * limits.margin, horizon, leeway=0.25, far_sighted=False
        )
        if votes.risk(intent, hazards, self._discs, shares, margins):
            self._risky_at = world.time
        elif not last or world.time - self._risky_at > _ALL_CLEAR_SECONDS:
            return None
        # The channel has a say in how to dodge, but is no reason to.
        sides = [(*as_capsule(line), 0.0, 0.0, votes.CHANNEL) for line in channel]
        # A dodge is rougher than a planned path, so it is given more room. With any leeway, a
        # boat that waits could drift onto a buoy a little at a time.
        margins = margins._replace(fixed=2 * limits.least_margin, leeway=0.0, far_sighted=True)
        choice = votes.elect(
            motion,
            intent,
            last or votes.Choice(),
            world.time - self._chosen_at,
            np.vstack([hazards, *sides]),
            self._discs,
            shares,
            agility,
            margins,
        )
        self._choice = None if math.isnan(choice.course) else choice
        if self._choice != last:
            self._chosen_at = world.time
        return self._choice

    def swing_gently(
        self, setpoint: Setpoint, world: World, hazards: Floats, limits: Limits
    ) -> Setpoint:
        """Slows a turn on the spot beside a hazard.

        A hard turn takes all the thrust, so the weather sets the boat down while its stern swings.
        """
        motion = world.motion
        if not limits.can_sway or setpoint.heading is None or not len(hazards):
            return setpoint
        gap = _least_gap(hazards, self._discs, *motion.pose)
        if gap > limits.length:
            return setpoint
        fastest = abs(motion.surge) / limits.turning_radius
        fastest += limits.yaw_rate * max(_LEAST_SWING, gap / limits.length)
        rate = setpoint.yaw_rate + self.turn_gain * wrap(setpoint.heading - motion.heading)
        if abs(rate) <= fastest:
            return setpoint
        heading = motion.heading + math.copysign(fastest, rate) / self.turn_gain
        return setpoint._replace(heading=heading, yaw_rate=0.0)

    def _agility(self, limits: Limits) -> forecasts.Agility:
        dynamics, push = self._dynamics, self._tracker.lasting_push
        mass, sway_mass, yaw_inertia = dynamics.inertia
        return forecasts.Agility(
            limits.length,
            limits.cruise_speed,
            limits.reverse_speed,
            limits.yaw_rate,
            2 * limits.acceleration,
            1.7 * limits.braking,
            self.turn_gain,
            self._tracker.gain,
            self._tracker.bandwidth,
            limits.can_sway,
            mass / sway_mass,
            dynamics.linear_drag.sway / sway_mass,
            dynamics.quadratic_drag.sway / sway_mass,
            push.north / sway_mass,
            push.east / sway_mass,
            limits.kick * dynamics.drag(2, limits.yaw_rate) / limits.yaw_rate / sway_mass,
            limits.kick * yaw_inertia / sway_mass,
            limits.lean * dynamics.drag(0, limits.cruise_speed) / limits.cruise_speed / sway_mass,
            limits.lean * mass / sway_mass,
        )


def without_the_gate(hazards: Floats, straight: Line, limits: Limits) -> Floats:
    """The votes' forecast is too rough for a narrow gate, so the collision monitor guards that."""
    moving = hazards[:, votes.VELOCITY_NORTH : votes.VELOCITY_EAST + 1].any(axis=1)
    end = straight[1]
    gaps = np.array([gap_to(hazards, row, *end) for row in range(len(hazards))])
    kept: Floats = hazards[moving | (gaps > limits.length + limits.beam / 2)]
    return kept


@compiled
def _least_gap(hazards: Floats, discs: Floats, north: float, east: float, heading: float) -> float:
    """From the hull to the nearest hazard that is not moving."""
    cos, sin, least = math.cos(heading), math.sin(heading), math.inf
    for row in range(len(hazards)):
        if not (hazards[row, votes.VELOCITY_NORTH] or hazards[row, votes.VELOCITY_EAST]):
            least = min(least, hull_gap_to(hazards, row, discs, north, east, cos, sin))
    return least
