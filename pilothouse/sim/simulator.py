"""Steps the water, the boat, its sensors and the referee. The autonomy sees only `devices`."""

import random
from collections.abc import Mapping, Sequence
from typing import Any

from pilothouse.drivers.interfaces import Devices
from pilothouse.drivers.mailbox import Mailbox
from pilothouse.sim.contacts import Contacts
from pilothouse.sim.course import Course
from pilothouse.sim.faults import Fault, active_faults
from pilothouse.sim.hull import SimHull
from pilothouse.sim.payloads.manager import SimPayloads
from pilothouse.sim.referee.referee import Referee
from pilothouse.sim.sea import Sea
from pilothouse.sim.sensors.attributes import SimAttributes
from pilothouse.sim.sensors.lookout import SimLookout
from pilothouse.sim.sensors.navigation import SimNavigation
from pilothouse.sim.sensors.objects import SimObjectSensors
from pilothouse.sim.sensors.outlines import SimOutlines
from pilothouse.sim.sensors.radar import SimRadar
from pilothouse.sim.sensors.signs import SimSigns
from pilothouse.sim.sensors.sweeps import SimScanners
from pilothouse.sim.thrusters import SimThrusters
from pilothouse.sim.twins import SimTwins, Twin
from pilothouse.world.beliefs import Motion
from pilothouse.world.clock import Clock
from pilothouse.world.events import Timeline
from pilothouse.world.geometry import Point, Pose
from pilothouse.world.messages import BatteryReading, Heartbeat
from pilothouse.world.raw_messages import Frame
from pilothouse.world.stored import restored
from pilothouse.world.vessel import Boat


class Simulator:
    rate = 10.0

    def __init__(
        self,
        course: Course,
        boat: Boat,
        clock: Clock,
        timeline: Timeline,
        seed: int = 0,
        faults: Sequence[Fault] = (),
        *,
        raw: bool = False,
        twins: Mapping[str, type[Twin]] | None = None,
    ) -> None:
        # A stream each, so that switching a camera on does not change the weather.
        def chance(part: str) -> random.Random:
            return random.Random(f"{seed}/{part}/{clock.now()}")

        self._boat = boat
        self._clock = clock
        self._timeline = timeline
        self._faults = faults
        self.failed: frozenset[str] = frozenset()
        self._time = clock.now()
        self.charge = 1.0
        # Tied up and on shore power, as it is while an operator gets ready.
        self.moored = False
        self.scene = course.scene(seed)
        self.scene.move_to(self._time)
        self.hull = SimHull(boat, course, chance("wind"), seed)
        sea = Sea(course, chance("sea"))
        self._waves = sea if course.waves.move_hull else None
        self._contacts = Contacts(boat, self.scene) if course.solid else None
        self._mast_height, self._leaning = boat.scanners[0].height, Point(0.0, 0.0)
        self.thrusters = SimThrusters(boat, clock)
        self.referee = Referee(course, boat.hull, self.scene, timeline)
        self._navigation = SimNavigation(boat.sensors, course.origin, chance("navigation"), seed)
        self._objects = SimObjectSensors(boat.sensors, self.scene, chance("objects"))
        self._lookout = SimLookout(boat.sensors, self.scene, chance("lookout"))
        self._outlines = SimOutlines(boat.sensors.lidar, self.scene, chance("outlines"))
        self._scanners = scanners = self._cameras = None
        if raw:
            # Only now, as it brings OpenCV with it.
            from pilothouse.sim.vision.cameras import SimCameras

            self._scanners = scanners = SimScanners(boat, self.scene, sea, chance("scanners"))
            self._cameras = SimCameras(
                boat, course, self.scene, sea, scanners.solids, chance("sky")
            )
        self._frames: Mailbox[Frame] = Mailbox()
        radar = boat.sensors.radar
        self._radar = SimRadar(radar, self.scene, chance("radar")) if radar else None
        self._signs = SimSigns(boat.sensors, self.scene, course.sun_deg, chance("signs"))
        self._attributes = SimAttributes(boat.sensors, self.scene, chance("attributes"))
        self.payloads = payloads = SimPayloads(boat, self.scene, clock, chance, raw=raw)
        self._battery: Mailbox[BatteryReading] = Mailbox()
        self._link: Mailbox[Heartbeat] = Mailbox()
        self.twins = SimTwins(boat, twins or {}, self.scene, course.origin, clock, timeline, chance)
        devices = Devices(
            gps=self._navigation.gps,
            compass=self._navigation.compass,
            gyro=self._navigation.gyro,
            lidar=self._objects.lidar,
            outlines=self._outlines.scans,
            camera=self._objects.camera,
            panels=self._signs.panels,
            symbols=self._signs.symbols,
            attributes=self._attributes.frames,
            anemometer=self._navigation.anemometer,
            battery=self._battery,
            link=self._link,
            thrusters=self.thrusters,
            judges=payloads.judges,
            hydrophones=payloads.hydrophones.port if payloads.hydrophones else None,
            turret=payloads.turret.port if payloads.turret else None,
            submarine=payloads.submarine.port if payloads.submarine else None,
            object_lists=[self._radar.lists] if self._radar else [],
            sweeps=scanners.sweeps if scanners else None,
            attitude=scanners.attitude if scanners else None,
            sound=payloads.sound,
            frames=self._frames if raw else None,
            lookout=self._lookout.frames,
        )
        self.devices = self.twins.fitted_to(devices)

    def step(self) -> None:
        """Brings the world up to the clock's time."""
        time = self._clock.now()
        dt, self._time = time - self._time, time
        faults = self._note_faults(time)
        before = self.hull.motion.pose
        if dt > 0:
            self.thrusters.step(dt, faults)
            if not self.moored:
                waves = (0.0, 0.0, 0.0)
                if self._waves:
                    waves = self._waves.push(self._boat.hull, self.hull.mass, before, time)
                self.hull.step(dt, self.thrusters.thrust, self.thrusters.angles, waves)
            self.scene.move_to(time)
        motion, load = self.hull.motion, self.thrusters.load
        actions = self.payloads.step(time, dt, self.hull, load, self.referee.pingers(), faults)
        if hits := self.twins.step(time, dt, motion, self.hull.wind):
            actions = actions._replace(hits=hits)
        self.referee.watch(time, motion.pose, actions)
        # Only now, so that the referee has seen the contact.
        if self._contacts and (pushed := self._contacts.after(before, motion)) is not motion:
            self.hull.place(motion := pushed)

        mast = self._at_the_masthead(motion, time, dt)
        self._navigation.feel(time, motion, self.hull.wind)
        self._navigation.step(time, dt, mast, faults)
        if self._scanners and self._cameras:
            self._scanners.step(time, dt, motion, faults)
            if "camera" not in faults:
                above = self._cameras.shoot(time, motion, self.payloads.aim)
                self._frames.waiting += above + self.payloads.frames(time)
        else:
            self._objects.step(time, dt, mast.pose, faults)
            self._outlines.step(time, mast.pose, faults)
            self._signs.step(time, dt, mast.pose, faults)
            self._lookout.step(time, mast.pose, faults)
        # No attribute is drawn in raw frames, so these readings go on with raw sensors too.
        self._attributes.step(time, mast.pose, faults)
        if self._radar:
            self._radar.step(time, motion.pose)
        battery = self._boat.battery
        watts = battery.idle_watts + battery.full_thrust_watts * load
        if not self.moored:
            self.charge = max(0.0, self.charge - watts * dt / 3600 / battery.watt_hours)
        self._battery.post(BatteryReading(time, self.charge))
        if "link" not in faults:
            self._link.post(Heartbeat(time))

    def _at_the_masthead(self, motion: Motion, time: float, dt: float) -> Motion:
        """As the hull rocks, the antenna and the sensors swing above it."""
        if not self._waves:
            return motion
        roll, pitch = self._waves.ride(self._boat.hull, motion.pose, time)[3:5].tolist()
        axes, was = Pose(0.0, 0.0, motion.heading), self._leaning
        self._leaning = north, east = axes.to_world(
            -self._mast_height * pitch, self._mast_height * roll
        )
        swing = Point((north - was.north) / dt, (east - was.east) / dt) if dt > 0 else Point(0, 0)
        surge, sway = axes.to_body(swing)
        return motion._replace(
            north=motion.north + north,
            east=motion.east + east,
            surge=motion.surge + surge,
            sway=motion.sway + sway,
        )

    def _note_faults(self, time: float) -> frozenset[str]:
        faults = active_faults(self._faults, time)
        for name in sorted(faults ^ self.failed):
            self._timeline.note("simulator", f"{name} {'fails' if name in faults else 'recovers'}")
        self.failed = faults
        return faults

    def save(self) -> dict[str, Any]:
        return {
            "motion": self.hull.motion,
            "angles": self.thrusters.angles,
            "charge": self.charge,
            "compass_bias": self._navigation.compass_bias,
            "payloads": self.payloads.save(),
            "referee": self.referee.save(),
        }

    def restore(self, saved: dict[str, Any]) -> None:
        """The boat carries its way, but its thrusters have stopped, as after a real crash."""
        self.hull.place(restored(Motion, saved["motion"]))
        angles = restored(list[float], saved["angles"])
        # It may be resumed with another boat.
        if len(angles) == len(self.thrusters.angles):
            self.thrusters.angles = angles
        self.charge = restored(float, saved["charge"])
        if "compass_bias" in saved:
            self._navigation.compass_bias = restored(float, saved["compass_bias"])
        if "payloads" in saved:
            self.payloads.restore(saved["payloads"])
        self.referee.restore(saved["referee"])
