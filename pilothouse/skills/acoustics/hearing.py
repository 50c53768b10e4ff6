"""Hands a skill each new ping of one frequency, once."""

from pilothouse.world.beliefs import World
from pilothouse.world.findings import SAME_PINGER_KHZ, Bearing


class Hearing:
    def __init__(self, world: World, frequency_khz: float) -> None:
        self._frequency_khz = frequency_khz
        self._heard_to = world.time

    def new_pings(self, world: World) -> list[Bearing]:
        pings = [
            ping
            for ping in world.bearings
            if ping.time > self._heard_to
            and abs(ping.frequency_khz - self._frequency_khz) <= SAME_PINGER_KHZ
        ]
        self._heard_to = pings[-1].time if pings else self._heard_to
        return pings
