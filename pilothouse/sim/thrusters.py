"""Simulated thrusters and azimuths: limits, lags, the command watchdog and failures."""

import math
from collections import deque

from pilothouse.world.clock import Clock
from pilothouse.world.messages import ThrusterState
from pilothouse.world.vessel import Boat


class SimThrusters:
    def __init__(self, boat: Boat, clock: Clock) -> None:
        self._boat = boat
        self._clock = clock
        self.thrust = [0.0] * len(boat.thrusters)
        self.angles = [math.radians(thruster.angle_deg) for thruster in boat.thrusters]
        self._demand = self._newest = self._state()
        # An autopilot's own loops are not simulated here, and nor is their delay.
        self._latency = 0.0 if boat.takes_velocities else boat.command_latency
        self._on_the_way: deque[ThrusterState] = deque()

    def command(self, demand: ThrusterState) -> None:
        # Like a real controller, ignore a garbled command and let the watchdog act.
        if all(map(math.isfinite, demand.thrust + demand.angles)):
            self._newest = demand._replace(time=self._clock.now())
            self._on_the_way.append(demand._replace(time=self._clock.now() + self._latency))

    def feedback(self) -> ThrusterState:
        if not self._boat.drive_errors.echo:
            return self._state()
        now, newest = self._clock.now(), self._newest
        lapsed = now - newest.time > self._boat.command_timeout
        return ThrusterState(now, (0.0,) * len(self.thrust) if lapsed else newest[1], newest.angles)

    def _state(self) -> ThrusterState:
        return ThrusterState(self._clock.now(), tuple(self.thrust), tuple(self.angles))

    def step(self, dt: float, faults: frozenset[str]) -> None:
        # A command counts for a step if it has arrived by the middle of it.
        while self._on_the_way and self._on_the_way[0].time <= self._clock.now() - dt / 2 + 1e-6:
            self._demand = self._on_the_way.popleft()
        timed_out = self._clock.now() - self._demand.time > self._boat.command_timeout
        for index, thruster in enumerate(self._boat.thrusters):
            dead = timed_out or f"{thruster.name}_thruster" in faults
            dead_band = self._boat.drive_errors.dead_band * thruster.max_forward
            wanted = self._demand.thrust[index]
            wanted = 0.0 if dead or abs(wanted) < dead_band else wanted
            self.thrust[index] = thruster.thrust_after(self.thrust[index], wanted, dt)
            if thruster.azimuth and f"{thruster.name}_azimuth" not in faults:
                wanted = self._demand.angles[index]
                self.angles[index] = thruster.angle_after(self.angles[index], wanted, dt)

    @property
    def load(self) -> float:
        """Share of full power: a propeller's goes as thrust to the power of 1.5."""
        shares = zip(self.thrust, self._boat.thrusters, strict=True)
        total = sum(math.pow(abs(thrust) / each.max_forward, 1.5) for thrust, each in shares)
        return total / len(self.thrust)
