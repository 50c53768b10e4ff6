"""Reads the sensors and writes the world model."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from dataclasses import replace
from typing import Any

from pilothouse.drivers.interfaces import Devices, SwitchedSensor
from pilothouse.perception.compass_check import complaint
from pilothouse.perception.estimator import Estimator
from pilothouse.perception.landmarks import LandmarkTracker
from pilothouse.perception.mapper import Mapper
from pilothouse.perception.pipeline_input import PipelineInput
from pilothouse.perception.pipelines import Pipelines
from pilothouse.perception.plugin import PerceptionService
from pilothouse.perception.plugin_services import PluginServices
from pilothouse.perception.sightings import off_structures, seen_by_camera
from pilothouse.perception.surroundings import Surroundings
from pilothouse.world.beliefs import Coverage, MappedObject, Motion, WorldModel
from pilothouse.world.clock import Clock
from pilothouse.world.codec import as_json
from pilothouse.world.geodesy import Origin
from pilothouse.world.geometry import Point, Pose
from pilothouse.world.guard import OnFault
from pilothouse.world.kinds import STANDARD_KINDS, Kind
from pilothouse.world.messages import (
    ATTRIBUTE_SERVICE,
    COLOR_SERVICE,
    LOOKOUT,
    PANEL_SERVICE,
    SYMBOL_SERVICE,
    UNKNOWN,
    Detection,
    ObjectScan,
    OutlineScan,
    SightingFrame,
)
from pilothouse.world.sight import sight_ahead
from pilothouse.world.stored import restored
from pilothouse.world.vessel import Boat
from pilothouse.world.watchdog.calls import fault_from

_GPS_OUTAGE_AFTER = 1.0
_SECONDS_BETWEEN_MARKS = 0.2
# In the fix's errors, and then in metres. Small changes are not passed on, as each means new plans.
_FENCE_DEVIATIONS, _MOST_FENCE_DOUBT, _FENCE_DOUBT_STEP = 1.5, 3.0, 0.5
# Further out, a corner may be only where the horizon cuts a wall.
_WHOLE_SHARE = 0.9
# Detections placed from a pose this uncertain would spoil the map.
_MOST_UNCERTAINTY_TO_MAP = 5.0
# A tall buoy must stay in view for a while to be classified.
_SEARCHED_HORIZON = 0.8
# After this long with no fresh word, an announced object could be anywhere.
_ANNOUNCEMENT_SECONDS = 300.0
# After this long with no scan, the cameras look for obstacles instead.
_LIDAR_OUTAGE_AFTER = 0.25
# Seen along a stale heading, a known buoy would be mapped again beside itself, perhaps in a gate.
_COMPASS_OUTAGE_AFTER, _MOST_HEADING_DOUBT = 1.1, math.radians(1)
# The LiDAR's pipeline still holds scans from before the heading came back.
_SECONDS_TO_TRUST_HEADING = 1.5


class Perception:
    rate = 10.0

    def __init__(
        self,
        boat: Boat,
        origin: Origin,
        devices: Devices,
        model: WorldModel,
        clock: Clock,
        pipelines: Pipelines | None = None,
        kinds: Mapping[str, Kind] = STANDARD_KINDS,
        plugins: Iterable[type[PerceptionService]] = (),
        on_fault: OnFault = lambda _: None,
        warn: Callable[[str], None] = lambda _: None,
    ) -> None:
        """The pipelines' outlets must be among the devices already."""
        self._model = model
        self._clock = clock
        self._time = clock.now()
        self._warn, self._compass_reported = warn, False
        self._estimator = Estimator(boat, origin)
        self._mapper = Mapper(boat.sensors, kinds, boat.hull.length)
        model.update(sight=sight_ahead(boat))
        self._restless_kinds = {UNKNOWN, *(name for name, kind in kinds.items() if kind.moves)}
        self._pipelines = pipelines if pipelines and pipelines.outlets else None
        self.vision = pipelines.vision if pipelines else None
        self._devices = devices
        self._plugins, self._on_fault = PluginServices(plugins), on_fault
        self._surroundings = Surroundings(boat, devices, self._mapper)
        self._cameras = boat.sensors.cameras
        self._seeing_ahead = {e.name for e in self._cameras if e.off_bow_deg < e.fov_deg / 2}
        self._reach = _SEARCHED_HORIZON * boat.sensors.lidar.range
        self._coverage = Coverage(self._reach)
        self._heard: dict[str, float] = {}
        self._looking_out = False
        self._heading_doubted_at = self._marked_at = -math.inf
        self._corners, self._buoys = LandmarkTracker(), LandmarkTracker()
        # What a lost boat sees round it.
        self._unmapped: tuple[MappedObject, ...] = ()
        # An object that we have been told of, where it was at `last_seen`. No sensor need see it.
        self.announced: MappedObject | None = None
        self._switches: dict[str, SwitchedSensor[Any]] = {
            COLOR_SERVICE: devices.camera,
            PANEL_SERVICE: devices.panels,
            SYMBOL_SERVICE: devices.symbols,
        }
        if devices.attributes:
            self._switches[ATTRIBUTE_SERVICE] = devices.attributes
        self.run_only(frozenset())

    def run_only(self, services: Set[str]) -> None:
        self._services = sorted(services)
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
            **({"values": dict(values)} if (values := self._model.now.values) else {}),
            "next_id": self._mapper.next_id,
        }

    def restore(self, saved: dict[str, Any]) -> None:
        objects = [
            restored(MappedObject, each) for key, each in saved.items() if key.startswith("object")
        ]
        views = [restored(Point, each) for key, each in saved.items() if key.startswith("view")]
        self._mapper.restore(objects, restored(int, saved["next_id"]))
        self._surroundings.restore(saved)
        if self.vision and "color table" in saved:
            self.vision.table.restore(saved["color table"])
        self.announced = (
            restored(MappedObject, saved["announced"]) if "announced" in saved else None
        )
        launch = restored(Point, saved["launch"]) if "launch" in saved else None
        self._coverage = self._coverage._replace(viewpoints=tuple(views), launch=launch)
        values = as_json(saved.get("values", {}))
        self._model.update(objects=self._mapper.objects, coverage=self._coverage, values=values)

    def step(self) -> None:
        time = self._clock.now()
        dt, self._time = time - self._time, time
        self._heard |= self._estimator.step(time, dt, self._devices)
        motion, outlines = self._map(time)
        mapping = motion.uncertainty <= _MOST_UNCERTAINTY_TO_MAP
        instruments = self._read_instruments()
        if self._devices.readings or self._devices.service_outputs:
            instruments["values"] = self._run_plugins(time, motion, mapping=mapping)
        around = self._surroundings.step(time, dt, motion, outlines, mapping=mapping)
        self._keep_off_the_fence()
        if not self._compass_reported and (text := complaint(self._estimator.compass_error)):
            self._compass_reported = True
            self._warn(text)
        self._model.update(
            time=time,
            motion=motion,
            push=self._estimator.push,
            fix_error=self._estimator.fix_error,
            compass_error=self._estimator.compass_error,
            objects=self._objects(time),
            glimpses=self._mapper.glimpses if mapping else self._unmapped,
            coverage=self._coverage,
            last_heard=self._heard | self._surroundings.heard,
            **instruments,
            **around,
        )

    def _keep_off_the_fence(self) -> None:
        """The fence is given by latitude and longitude, which the boat knows only roughly."""
        area = self._model.now.area
        doubt = min(_MOST_FENCE_DOUBT, _FENCE_DEVIATIONS * self._estimator.fix_error)
        if abs(doubt - area.doubt) > _FENCE_DOUBT_STEP:
            self._model.update(area=replace(area, doubt=doubt))

    def _run_plugins(self, time: float, motion: Motion, *, mapping: bool) -> dict[str, Any]:
        """Puts what plugins' services have seen on the map, and gives their values."""
        devices, values = self._devices, dict(self._model.now.values)
        if devices.readings and (readings := devices.readings.read()):
            pose = motion.pose if self._estimator.has_position else None
            objects, services = self._mapper.in_sight(), tuple(self._services)
            state = PipelineInput(time, pose, objects=objects, services=services)
            self._plugins.take_readings(readings, state)
        from_frames = devices.service_outputs.read() if devices.service_outputs else ()
        for output in (*from_frames, *self._plugins.outputs.read()):
            values |= output.values
            for told in output.lists if mapping else ():
                self._mapper.take_list(told, time, motion)
            for vote in output.votes if mapping else ():
                self._mapper.take_vote(vote)
            if output.fault:
                cause, file, line = output.fault
                self._on_fault(fault_from(cause, file, int(line)))
        return values

    def _objects(self, time: float) -> Mapping[int, MappedObject]:
        told = self.announced
        if told is None or (age := time - told.last_seen) > _ANNOUNCEMENT_SECONDS:
            return self._mapper.objects
        north, east = told.north + told.velocity_north * age, told.east + told.velocity_east * age
        return {**self._mapper.objects, told.id: told._replace(north=north, east=east)}

    def _map(self, time: float) -> tuple[Motion, Sequence[OutlineScan]]:
        motion = self._estimator.motion
        lost = motion.uncertainty > _MOST_UNCERTAINTY_TO_MAP
        if self._pipelines:
            pose = motion.pose if self._estimator.has_position else None
            self._pipelines.step(self._pipeline_input(time, pose))
        lists = [each for source in self._devices.object_lists for each in source.read()]
        frames, scans = self._devices.camera.read(), self._devices.lidar.read()
        attributes = self._devices.attributes.read() if self._devices.attributes else ()
        if scans:
            self._heard["lidar"] = scans[-1].time
        sighted = self._keep_a_lookout(time)
        outlines = self._devices.outlines.read()
        no_gps = time - self._heard.get("gps", -math.inf) > _GPS_OUTAGE_AFTER
        if self._estimator.has_position:
            # With no GPS, buoys that can be matched to the map serve as its own landmarks.
            self._steady_by_marks(time, motion.pose, outlines, () if no_gps > lost else scans)
        motion = self._estimator.motion
        if lost:
            self._note_unmapped(motion.pose, scans)
            return motion, outlines
        self._mapper.turn(time, motion.point, self._estimator.take_turn())
        self._mapper.heading_error = self._estimator.heading_uncertainty
        for frame in frames:
            self._heard["camera"] = frame.time
            self._mapper.take_colors(frame, motion)
        for read in attributes:
            self._mapper.take_attributes(read, motion)
        adding = self._trusts_heading(time)
        on_the_map = motion._replace(uncertainty=self._estimator.map_error)
        for scan in scans:
            for mark in self._mapper.take_scan(
                scan, on_the_map, navigating_by_it=no_gps, adding=adding
            ):
                self._estimator.take_landmark(*mark)
            self._coverage = self._coverage._replace(reach=self._reach).seen_from(motion.point)
        for sightings in sighted:
            docks = self._mapper.structures
            self._mapper.take_sightings(off_structures(sightings, motion.pose, docks), motion)
            self._coverage = seen_by_camera(self._coverage, self._cameras, motion.pose)
        for told in lists:
            self._mapper.take_list(told, time, motion)
        if not scans:
            self._mapper.carry_on(time, motion.point)
        return self._estimator.motion if no_gps else motion, outlines

    def _trusts_heading(self, time: float) -> bool:
        silent = time - self._heard.get("compass", -math.inf) > _COMPASS_OUTAGE_AFTER
        if silent and self._estimator.heading_uncertainty > _MOST_HEADING_DOUBT:
            self._heading_doubted_at = time
        return time - self._heading_doubted_at > _SECONDS_TO_TRUST_HEADING

    def _steady_by_marks(
        self, time: float, pose: Pose, outlines: Sequence[OutlineScan], scans: Sequence[ObjectScan]
    ) -> None:
        """By the corners of docks, and by buoys."""
        marks = []
        # A settled outline was built from our own positions, and so cannot correct them.
        for outline in (each for each in outlines if not each.settled):
            corners = (each for part in outline.outlines for each in part)
            seen = (each for each in corners if math.hypot(*each) < _WHOLE_SHARE * outline.horizon)
            marks += self._corners.take(time, pose, seen)
        if scans and time - self._marked_at >= _SECONDS_BETWEEN_MARKS - 1e-6:
            self._marked_at = time
            still = (e[:2] for e in _sound(scans[-1]) if e.kind not in self._restless_kinds)
            marks += self._buoys.take(time, pose, still)
        self._estimator.take_marks(marks)

    def _note_unmapped(self, pose: Pose, scans: Sequence[ObjectScan]) -> None:
        for scan in scans:
            self._unmapped = tuple(
                MappedObject(0, *pose.to_world(*each[:2]), each.radius) for each in _sound(scan)
            )

    def _pipeline_input(self, time: float, pose: Pose | None) -> PipelineInput:
        world, devices = self._model.now, self._devices
        return PipelineInput(
            time,
            pose,
            tuple(devices.attitude.read()) if devices.attitude else (),
            self._mapper.in_sight(),
            world.structures,
            world.placards,
            (*self._services, *[LOOKOUT] * self._looking_out),
            devices.hydrophones is not None and devices.hydrophones.feedback() >= 1,
        )

    def _read_instruments(self) -> dict[str, Any]:
        """The fields of the world model that have changed."""
        devices, changed = self._devices, dict[str, Any]()
        for battery in devices.battery.read():
            changed["battery"] = battery.charge
        for heartbeat in devices.link.read():
            self._heard["link"] = heartbeat.time
        for sounding in devices.sounder.read() if devices.sounder else ():
            changed["depth"] = sounding.depth
        for alarms in devices.alarms.read() if devices.alarms else ():
            changed["alarms"] = alarms.raised
        if devices.payloads and (states := devices.payloads.read()):
            changed["payloads"] = {**self._model.now.payloads, **{e.payload: e for e in states}}
        return changed

    def _keep_a_lookout(self, time: float) -> Sequence[SightingFrame]:
        if (lookout := self._devices.lookout) is None:
            return ()
        self._looking_out = time - self._heard.get("lidar", -math.inf) > _LIDAR_OUTAGE_AFTER
        lookout.switch(self._looking_out)
        frames = lookout.read()
        # Only a camera that sees ahead makes it safe to go on.
        for frame in (each for each in frames if each.camera in self._seeing_ahead):
            self._heard[LOOKOUT] = self._heard["camera"] = frame.time
        return frames


def _sound(scan: ObjectScan) -> list[Detection]:
    return [each for each in scan.detections if math.isfinite(sum(each[:3]))]
