"""Reads the sensors and writes the world model."""

import math
from collections import deque
from collections.abc import Mapping, Set
from dataclasses import replace
from typing import Any

from pilothouse.drivers.interfaces import Devices, SwitchedSensor
from pilothouse.perception.estimator import Estimator
from pilothouse.perception.mapper import Mapper
from pilothouse.perception.surroundings import Surroundings
from pilothouse.world.beliefs import Coverage, MappedObject, Motion, WorldModel
from pilothouse.world.clock import Clock
from pilothouse.world.geodesy import Origin
from pilothouse.world.geometry import Point
from pilothouse.world.messages import COLOR_SERVICE, PANEL_SERVICE, SYMBOL_SERVICE, ObjectList
from pilothouse.world.vessel import Boat

_GPS_OUTAGE_AFTER = 1.0
# Detections placed from a pose this uncertain would spoil the map.
_MOST_UNCERTAINTY_TO_MAP = 5.0
# A tall buoy must stay in view for a while to be classified.
_SEARCHED_HORIZON = 0.8
# After this long with no fresh word, an announced object could be anywhere.
_ANNOUNCEMENT_SECONDS = 300.0
_MOST_LISTS_WAITING = 20


class Perception:
    rate = 10.0

    def __init__(
        self, boat: Boat, origin: Origin, devices: Devices, model: WorldModel, clock: Clock
    ) -> None:
        self._model = model
        self._clock = clock
        self._time = clock.now()
        self._estimator = Estimator(boat, origin)
        self._mapper = Mapper(boat.sensors)
        self._raw = None
        if devices.sweeps:
            # Only now, as it brings OpenCV with it.
            from pilothouse.perception.lidar.feed import LidarFeed

            self._raw = LidarFeed(boat, devices.sweeps, devices.attitude)
            devices = replace(devices, lidar=self._raw.scans, outlines=self._raw.outlines)
        self._devices = devices
        self._surroundings = Surroundings(boat, devices)
        # Lists that reach us by other ways than a driver, from any thread.
        self.lists: deque[ObjectList] = deque(maxlen=_MOST_LISTS_WAITING)
        self._coverage = Coverage(_SEARCHED_HORIZON * boat.sensors.lidar.range)
        self._heard: dict[str, float] = {}
        self._battery = 1.0
        # An object that we have been told of, where it was at `last_seen`. No sensor need see it.
        self.announced: MappedObject | None = None
        self._switches: dict[str, SwitchedSensor[Any]] = {
            COLOR_SERVICE: devices.camera,
            PANEL_SERVICE: devices.panels,
            SYMBOL_SERVICE: devices.symbols,
        }
        self.run_only(frozenset())

    def run_only(self, services: Set[str]) -> None:
        for name, sensor in self._switches.items():
            sensor.switch(name in services)

    def save(self) -> dict[str, Any]:
        fixed = self._mapper.lasting()
        return {
            **{f"object {found.id}": found for found in fixed},
            **{f"view {index}": view for index, view in enumerate(self._coverage.viewpoints)},
            **self._surroundings.save(),
            **({"announced": self.announced} if self.announced else {}),
            "next_id": self._mapper.next_id,
        }

    def restore(self, saved: dict[str, Any]) -> None:
        objects = [MappedObject(*each) for key, each in saved.items() if key.startswith("object")]
        views = [Point(*each) for key, each in saved.items() if key.startswith("view")]
        self._mapper.restore(objects, saved["next_id"])
        self._surroundings.restore(saved)
        self.announced = MappedObject(*saved["announced"]) if "announced" in saved else None
        self._coverage = self._coverage._replace(viewpoints=tuple(views))
        self._model.update(objects=self._mapper.objects, coverage=self._coverage)

    def step(self) -> None:
        time = self._clock.now()
        dt, self._time = time - self._time, time
        self._locate(dt)
        motion = self._map(time)
        mapping = motion.uncertainty <= _MOST_UNCERTAINTY_TO_MAP
        for battery in self._devices.battery.read():
            self._battery = battery.charge
        for heartbeat in self._devices.link.read():
            self._heard["link"] = heartbeat.time
        self._model.update(
            time=time,
            motion=motion,
            push=self._estimator.push,
            objects=self._objects(time),
            glimpses=self._mapper.glimpses,
            coverage=self._coverage,
            last_heard=dict(self._heard),
            battery=self._battery,
            **self._surroundings.step(time, dt, motion, mapping=mapping),
        )

    def _objects(self, time: float) -> Mapping[int, MappedObject]:
        told = self.announced
        if told is None or (age := time - told.last_seen) > _ANNOUNCEMENT_SECONDS:
            return self._mapper.objects
        north, east = told.north + told.velocity_north * age, told.east + told.velocity_east * age
        return {**self._mapper.objects, told.id: told._replace(north=north, east=east)}

    def _locate(self, dt: float) -> None:
        devices, estimator = self._devices, self._estimator
        estimator.predict(dt, devices.thrusters.feedback())
        for compass in devices.compass.read():
            if estimator.take_compass(compass):
                self._heard["compass"] = compass.time
        for gyro in devices.gyro.read():
            estimator.take_gyro(gyro)
        for fix in devices.gps.read():
            if estimator.take_fix(fix):
                self._heard["gps"] = fix.time

    def _map(self, time: float) -> Motion:
        motion = self._estimator.motion
        lost = motion.uncertainty > _MOST_UNCERTAINTY_TO_MAP
        if self._raw:
            self._raw.step(time, None if lost else motion.pose, self._model.now.structures)
        lists = [each for source in self._devices.object_lists for each in source.read()]
        lists += [self.lists.popleft() for _ in range(len(self.lists))]
        frames, scans = self._devices.camera.read(), self._devices.lidar.read()
        if scans:
            self._heard["lidar"] = scans[-1].time
        if lost:
            return motion
        for frame in frames:
            self._heard["camera"] = frame.time
            self._mapper.take_colors(frame, motion)
        no_gps = time - self._heard.get("gps", -math.inf) > _GPS_OUTAGE_AFTER
        for scan in scans:
            for landmark in self._mapper.take_scan(scan, motion, navigating_by_it=no_gps):
                self._estimator.take_landmark(*landmark)
            self._coverage = self._coverage.seen_from(motion.point)
        if self._raw and self._model.now.structures:
            self._mapper.absorb(time, self._raw.pipeline.outliner.covers)
        for told in lists:
            self._mapper.take_list(told, time, motion)
        if not scans:
            self._mapper.carry_on(time, motion.point)
        return self._estimator.motion if no_gps else motion
