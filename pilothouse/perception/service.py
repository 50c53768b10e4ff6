"""Reads the sensors and writes the world model."""

import math
from collections import deque
from collections.abc import Mapping, Sequence, Set
from dataclasses import replace
from typing import Any

import numpy as np

from pilothouse.drivers.interfaces import Devices, SwitchedSensor
from pilothouse.perception.estimator import Estimator
from pilothouse.perception.mapper import Mapper
from pilothouse.perception.ride import Ride
from pilothouse.perception.sightings import off_structures, seen_by_camera
from pilothouse.perception.surroundings import Surroundings
from pilothouse.world.beliefs import Coverage, MappedObject, Motion, WorldModel
from pilothouse.world.clock import Clock
from pilothouse.world.geodesy import Origin
from pilothouse.world.geometry import Point, Pose
from pilothouse.world.messages import (
    COLOR_SERVICE,
    LOOKOUT,
    PANEL_SERVICE,
    SYMBOL_SERVICE,
    ObjectList,
    SightingFrame,
)
from pilothouse.world.vessel import Boat

_GPS_OUTAGE_AFTER = 1.0
# Detections placed from a pose this uncertain would spoil the map.
_MOST_UNCERTAINTY_TO_MAP = 5.0
# A tall buoy must stay in view for a while to be classified.
_SEARCHED_HORIZON = 0.8
# After this long with no fresh word, an announced object could be anywhere.
_ANNOUNCEMENT_SECONDS = 300.0
_MOST_LISTS_WAITING = 20
# After this long with no scan, the cameras look for obstacles instead.
_LIDAR_OUTAGE_AFTER = 0.25
_NO_RETURNS = np.empty((0, 3))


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
        self._ride = Ride()
        self._raw = self.vision = None
        # Each is imported only now, as it brings OpenCV with it.
        if devices.sweeps:
            from pilothouse.perception.lidar.feed import LidarFeed

            self._raw = LidarFeed(boat, devices.sweeps, self._ride)
            devices = replace(devices, lidar=self._raw.scans, outlines=self._raw.outlines)
        if devices.frames:
            from pilothouse.perception.vision.feed import VisionFeed

            self.vision = VisionFeed(boat, devices.frames)
            devices = self.vision.standing_in(devices)
        self._devices = devices
        self._surroundings = Surroundings(boat, devices)
        # Lists that reach us by other ways than a driver, from any thread.
        self.lists: deque[ObjectList] = deque(maxlen=_MOST_LISTS_WAITING)
        self._cameras = boat.sensors.cameras
        self._seeing_ahead = {e.name for e in self._cameras if e.off_bow_deg < e.fov_deg / 2}
        self._reach = _SEARCHED_HORIZON * boat.sensors.lidar.range
        self._coverage = Coverage(self._reach)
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
            **({"color table": self.vision.table.save()} if self.vision else {}),
            **({"launch": self._coverage.launch} if self._coverage.launch else {}),
            "next_id": self._mapper.next_id,
        }

    def restore(self, saved: dict[str, Any]) -> None:
        objects = [MappedObject(*each) for key, each in saved.items() if key.startswith("object")]
        views = [Point(*each) for key, each in saved.items() if key.startswith("view")]
        self._mapper.restore(objects, saved["next_id"])
        self._surroundings.restore(saved)
        if self.vision and "color table" in saved:
            self.vision.table.restore(saved["color table"])
        self.announced = MappedObject(*saved["announced"]) if "announced" in saved else None
        launch = Point(*saved["launch"]) if "launch" in saved else None
        self._coverage = self._coverage._replace(viewpoints=tuple(views), launch=launch)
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
        self._run_pipelines(time, None if lost else motion.pose)
        lists = [each for source in self._devices.object_lists for each in source.read()]
        lists += [self.lists.popleft() for _ in range(len(self.lists))]
        frames, scans = self._devices.camera.read(), self._devices.lidar.read()
        if scans:
            self._heard["lidar"] = scans[-1].time
        sighted = self._keep_a_lookout(time)
        if lost:
            return motion
        for frame in frames:
            self._heard["camera"] = frame.time
            self._mapper.take_colors(frame, motion)
        no_gps = time - self._heard.get("gps", -math.inf) > _GPS_OUTAGE_AFTER
        for scan in scans:
            for landmark in self._mapper.take_scan(scan, motion, navigating_by_it=no_gps):
                self._estimator.take_landmark(*landmark)
            self._coverage = self._coverage._replace(reach=self._reach).seen_from(motion.point)
        for sightings in sighted:
            docks = self._surroundings.structure_shapes
            self._mapper.take_sightings(off_structures(sightings, motion.pose, docks), motion)
            self._coverage = seen_by_camera(self._coverage, self._cameras, motion.pose)
        if self._raw and self._model.now.structures and scans:
            self._mapper.absorb(time, self._raw.pipeline.outliner.covers)
        for told in lists:
            self._mapper.take_list(told, time, motion)
        if not scans:
            self._mapper.carry_on(time, motion.point)
        return self._estimator.motion if no_gps else motion

    def _run_pipelines(self, time: float, pose: Pose | None) -> None:
        if pose and self._devices.attitude:
            for attitude in self._devices.attitude.read():
                self._ride.note_attitude(attitude)
        if pose and (self._raw or self.vision):
            self._ride.note_pose(time, pose)
        world, returns = self._model.now, _NO_RETURNS
        if self._raw:
            self._raw.step(time, pose, world.structures)
            returns = self._raw.pipeline.clusters.returns if self._raw.scans.waiting else returns
        if self.vision:
            self.vision.step(pose, self._ride.deck_at, world, returns)

    def _keep_a_lookout(self, time: float) -> Sequence[SightingFrame]:
        if (lookout := self._devices.lookout) is None:
            return ()
        lookout.switch(time - self._heard.get("lidar", -math.inf) > _LIDAR_OUTAGE_AFTER)
        frames = lookout.read()
        # Only a camera that sees ahead makes it safe to go on.
        for frame in (each for each in frames if each.camera in self._seeing_ahead):
            self._heard[LOOKOUT] = self._heard["camera"] = frame.time
        return frames
