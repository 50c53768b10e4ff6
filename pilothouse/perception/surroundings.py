"""Everything that is perceived besides the boat's own motion and the floating objects."""

import math
from collections import deque
from collections.abc import Sequence
from typing import Any

from pilothouse.drivers.interfaces import Devices
from pilothouse.perception.bays import BayMapper
from pilothouse.perception.mapper import Mapper
from pilothouse.perception.placards import PlacardMapper
from pilothouse.perception.structures import StructureMapper
from pilothouse.perception.underwater import UnderwaterMapper
from pilothouse.world.beliefs import Motion
from pilothouse.world.findings import Bearing, Flash, Gear, Placard, Structure
from pilothouse.world.geometry import Point, Pose, wrap
from pilothouse.world.messages import PANEL_SERVICE, SYMBOL_SERVICE, OutlineScan
from pilothouse.world.sight import sight_ahead
from pilothouse.world.stored import restored
from pilothouse.world.vessel import Boat

_READINGS_KEPT = 40
_WIND_SECONDS = 0.4


class Surroundings:
    def __init__(self, boat: Boat, devices: Devices, mapper: Mapper) -> None:
        self._mapper = mapper
        self._boat = boat
        self._devices = devices
        self._structures = StructureMapper()
        self._placards = PlacardMapper(sight_ahead(boat).close)
        # When each of the camera's services last gave a frame.
        self.heard: dict[str, float] = {}
        submarine = boat.payloads.submarine
        self._underwater = UnderwaterMapper(submarine) if submarine else None
        self._bays = BayMapper(boat.hull.length, boat.hull.beam, boat.sensors.lidar.range)
        self._flashes: deque[Flash] = deque(maxlen=_READINGS_KEPT)
        self._bearings: deque[Bearing] = deque(maxlen=_READINGS_KEPT)
        self._wind = Point(0.0, 0.0)

    def save(self) -> dict[str, Any]:
        return {f"structure {each.id}": each for each in self._structures.structures} | {
            f"placard {each.id}": each for each in self._placards.placards
        }

    def restore(self, saved: dict[str, Any]) -> None:
        self._structures.structures = tuple(
            restored(Structure, each) for key, each in saved.items() if key.startswith("structure")
        )
        self._placards.restore(
            restored(Placard, each) for key, each in saved.items() if key.startswith("placard")
        )

    def step(
        self,
        time: float,
        dt: float,
        motion: Motion,
        outlines: Sequence[OutlineScan],
        *,
        mapping: bool,
    ) -> dict[str, Any]:
        """The fields of the world model that it keeps."""
        self._map(time, motion.pose, outlines, mapping)
        self._feel_wind(motion, dt)
        gear = self._watch_gear(time, dt, motion.pose)
        fields = {
            "structures": self._structures.structures,
            "bays": self._bays.bays,
            "placards": self._placards.placards,
            "holes": self._placards.holes,
            "flashes": tuple(self._flashes),
            "bearings": tuple(self._bearings),
            "wind": self._wind,
            "gear": gear,
        }
        return fields | {"seabed": self._underwater.seabed} if self._underwater else fields

    def _map(self, time: float, pose: Pose, scans: Sequence[OutlineScan], mapping: bool) -> None:
        devices = self._devices
        symbols, panels = devices.symbols.read(), devices.panels.read()
        if not mapping:
            return
        for scan in scans:
            self._structures.take(scan, pose)
        self._mapper.structures = self._structures.shapes
        for frame in symbols:
            self.heard[SYMBOL_SERVICE] = frame.time
            self._placards.take_symbols(frame, pose, self._mapper.objects.values(), self._bays.bays)
        for panel in panels:
            self.heard[PANEL_SERVICE] = panel.time
            placed = zip(panel.readings, self._mapper.places_of(panel, pose), strict=True)
            self._flashes.extend(Flash(panel.time, place, each.color) for each, place in placed)
        self._bays.update(self._structures.shapes, pose.point, time)

    def _feel_wind(self, motion: Motion, dt: float) -> None:
        for reading in self._devices.anemometer.read():
            north, east = Pose(0.0, 0.0, motion.heading).to_world(
                reading.forward + motion.surge, reading.right + motion.sway
            )
            if math.isfinite(north + east):
                was, share = self._wind, min(1.0, dt / _WIND_SECONDS)
                self._wind = Point(
                    was.north + share * (north - was.north), was.east + share * (east - was.east)
                )

    def _watch_gear(self, time: float, dt: float, pose: Pose) -> Gear:
        devices, arm = self._devices, self._boat.payloads.hydrophones
        down = balls = diver = None
        if devices.hydrophones and arm:
            down = devices.hydrophones.feedback() >= 1
            for ping in devices.hydrophones.read():
                origin, bearing = pose.to_world(arm.forward, arm.right), pose.heading + ping.bearing
                self._bearings.append(
                    Bearing(
                        *ping[:2],
                        origin,
                        arm.depth,
                        wrap(bearing),
                        ping.dip,
                        ping.noise,
                        ping.range,
                    )
                )
        if devices.bearings:
            self._bearings.extend(devices.bearings.read())
        if devices.turret:
            balls = devices.turret.feedback().balls
            for hole in (devices.holes or devices.turret).read():
                self._placards.take_hole(hole, pose)
        if devices.submarine and self._underwater:
            frames = list((devices.underwater or devices.submarine).read())
            diver = self._underwater.follow(devices.submarine.feedback(), frames, pose, time, dt)
        return Gear(down, balls, diver)
