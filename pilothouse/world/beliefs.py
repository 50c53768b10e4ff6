"""The world model: what the vehicle believes, with confidence and age."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from pilothouse.world.area import Area
from pilothouse.world.findings import Bay, Bearing, Flash, Gear, Hole, Placard, Seabed, Structure
from pilothouse.world.geometry import Point, Pose, fast_tuple
from pilothouse.world.messages import LOOKOUT, UNKNOWN, Condition, as_word
from pilothouse.world.payload_messages import PayloadState
from pilothouse.world.sight import Sight

_REJECTION_LAPSES_AFTER = 1.0
# After a sensor's name in `last_heard`: when it last gave a reading that was not believed.
REJECTED = " rejected"
_LOOKOUT_LAPSES_AFTER = 1.0
# An object of less confidence may be a ghost, or may have gone.
SURELY_THERE = 0.89
# The boat is seldom exactly on its station, so it stands well within the range that it needs.
_LOOK_SHARE = 0.8


class Motion(NamedTuple):
    """The vehicle's pose, its velocity over the ground in body axes, and its position's error."""

    north: float = 0.0
    east: float = 0.0
    heading: float = 0.0
    surge: float = 0.0
    sway: float = 0.0
    yaw_rate: float = 0.0
    uncertainty: float = 0.0

    @property
    def point(self) -> Point:
        return fast_tuple(Point, self[:2])

    @property
    def pose(self) -> Pose:
        return fast_tuple(Pose, self[:3])

    @property
    def speed(self) -> float:
        return math.hypot(self.surge, self.sway)


class Push(NamedTuple):
    """The force and moment of wind and current, with whatever else the boat's model leaves out."""

    north: float = 0.0
    east: float = 0.0
    yaw: float = 0.0


class Attribute(NamedTuple):
    """Something read on an object, such as a number or a light's colour. The value is text."""

    name: str
    value: str
    confidence: float = 1.0


class MappedObject(NamedTuple):
    """Kind and colour are 'unknown' until the votes for one are clear.

    `confidence` is how sure it is that the object is there at all.
    """

    id: int
    north: float
    east: float
    radius: float = 0.3
    kind: str = UNKNOWN
    color: str = UNKNOWN
    kind_confidence: float = 0.0
    color_confidence: float = 0.0
    last_seen: float = 0.0
    velocity_north: float = 0.0
    velocity_east: float = 0.0
    confidence: float = 1.0
    attributes: tuple[Attribute, ...] = ()
    # No camera has had a close look yet, so its colour is less sure.
    from_afar: bool = False

    @property
    def point(self) -> Point:
        return fast_tuple(Point, self[1:3])

    def attribute(self, name: str) -> Attribute:
        """Its value is 'unknown' until the readings agree."""
        name = name.lower()
        return next((e for e in self.attributes if e.name == name), Attribute(name, UNKNOWN, 0.0))

    def shows(self, attributes: Mapping[str, object]) -> bool:
        return all(self.attribute(k).value == as_word(value) for k, value in attributes.items())

    @property
    def moving(self) -> bool:
        return self.velocity_north != 0 or self.velocity_east != 0


class Fact(NamedTuple):
    value: Any
    confidence: float = 1.0
    time: float = 0.0
    source: str = ""


class Coverage(NamedTuple):
    """The water that has been looked at: everything within `reach` of a viewpoint."""

    reach: float = 30.0
    viewpoints: tuple[Point, ...] = ()
    # Where the vehicle first looked from, if that is not the first viewpoint.
    launch: Point | None = None

    def has_seen(self, point: Point) -> bool:
        return any(math.dist(point, view) <= self.reach for view in reversed(self.viewpoints))

    def seen_from(self, point: Point) -> "Coverage":
        """Adds a viewpoint unless there is one close by, so that the list stays bounded."""
        spacing = self.reach / 6
        if any(math.dist(point, view) < spacing for view in reversed(self.viewpoints)):
            return self
        return self._replace(viewpoints=(*self.viewpoints, point))


class Capability(NamedTuple):
    """The vehicle's size, and what its drive can do now."""

    length: float = 4.9
    beam: float = 2.4
    cruise_speed: float = 2.0
    braking: float = 0.8
    drive_mode: str = "full"
    # It cannot turn without being thrown sideways, and so cannot keep to tight water.
    limping: bool = False


@dataclass(frozen=True)
class World:
    """One consistent snapshot. Nothing in it changes, so a tick can keep it as long as it likes."""

    area: Area
    time: float = 0.0
    motion: Motion = field(default_factory=Motion)
    push: Push = field(default_factory=Push)
    vehicle: Capability = field(default_factory=Capability)
    objects: Mapping[int, MappedObject] = field(default_factory=dict)
    # Sightings too new to be mapped. They may be spray, but are avoided all the same.
    glimpses: tuple[MappedObject, ...] = ()
    coverage: Coverage = field(default_factory=Coverage)
    facts: Mapping[str, Fact] = field(default_factory=dict)
    # When each source (gps, heading, lidar, link, ...) was last heard from.
    last_heard: Mapping[str, float] = field(default_factory=dict)
    battery: float = 1.0
    # Faults of devices and services that the vehicle must not carry on through.
    alarms: tuple[Condition, ...] = ()
    # The last sounding, if there has been one.
    depth: float | None = None
    # The air's velocity over the ground.
    wind: Point = field(default=Point(0.0, 0.0))
    structures: tuple[Structure, ...] = ()
    bays: tuple[Bay, ...] = ()
    placards: tuple[Placard, ...] = ()
    holes: tuple[Hole, ...] = ()
    # The last few single readings, oldest first, for a task to judge by its own settings.
    flashes: tuple[Flash, ...] = ()
    bearings: tuple[Bearing, ...] = ()
    seabed: Seabed = field(default_factory=Seabed)
    gear: Gear = field(default_factory=Gear)
    # By name: the payloads that plugins add, and what plugins' perception services have written.
    payloads: Mapping[str, PayloadState] = field(default_factory=dict)
    values: Mapping[str, Any] = field(default_factory=dict)
    # The part of the motion's uncertainty that is the receiver's own. More fixes do not lessen it.
    fix_error: float = 0.0
    # Radians by which the compass has been found to read high. The motion is already put right.
    compass_error: float = 0.0
    # Of the camera that looks ahead.
    sight: Sight = field(default_factory=Sight)

    def find(
        self, kind: str | None = None, color: str | None = None, **attributes: object
    ) -> list[MappedObject]:
        """The objects of a kind and colour, with these attributes, nearest first."""
        here = self.motion.point
        matching = (
            found
            for found in self.objects.values()
            if kind in (None, found.kind)
            and color in (None, found.color)
            and (not attributes or found.shows(attributes))
        )
        return sorted(matching, key=lambda found: here.distance_to(found.point))

    def find_on_course(
        self, kind: str | None = None, color: str | None = None, **attributes: object
    ) -> list[MappedObject]:
        """As `find`, without what lies beyond the fence."""
        return list(filter(self.is_on_course, self.find(kind, color, **attributes)))

    def is_on_course(self, found: MappedObject) -> bool:
        """Inside the fence or on it. What lies beyond belongs to someone else."""
        area, place = self.area, found.point
        if not area.fence or area.inside_fence(place):
            return True
        return area.distance_outside(place) <= found.radius + self.fix_error

    @property
    def look_distance(self) -> float:
        """From an object to the middle of the boat, for a close look at it."""
        return _LOOK_SHARE * self.sight.close

    @property
    def launch_point(self) -> Point:
        return self.coverage.launch or (self.coverage.viewpoints or (self.motion.point,))[0]

    @property
    def by_camera_alone(self) -> bool:
        """Whether the cameras are standing in for the LiDAR."""
        return self.silence(LOOKOUT) < min(_LOOKOUT_LAPSES_AFTER, self.silence("lidar"))

    def is_rejected(self, source: str) -> bool:
        """Whether a sensor is speaking, but its readings are too unlikely to be believed."""
        return self.silence(source + REJECTED) < min(_REJECTION_LAPSES_AFTER, self.silence(source))

    def silence(self, source: str) -> float:
        """Seconds since a source was last heard from."""
        return self.time - self.last_heard.get(source, -math.inf)


def changed(world: World, **fields: Any) -> World:
    """A frozen dataclass's own constructor is slow, and this runs several times a step."""
    copy = object.__new__(World)
    vars(copy).update(vars(world), **fields)
    return copy


class WorldModel:
    """Holds the newest snapshot. Writers replace whole fields; readers take `now`."""

    def __init__(self, world: World) -> None:
        self.now = world

    def update(self, **fields: Any) -> None:
        self.now = changed(self.now, **fields)
