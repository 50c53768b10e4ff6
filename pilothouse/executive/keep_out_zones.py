"""Changes made under way to where the boat may go: keep-out zones, and the judges' boundary."""

from typing import Any

import shapely

from pilothouse.executive.supervisor import RefusedError
from pilothouse.world.area import Area, Zone
from pilothouse.world.beliefs import WorldModel
from pilothouse.world.errors import suggest
from pilothouse.world.events import Timeline
from pilothouse.world.geometry import Point
from pilothouse.world.schema import MAX_METRES
from pilothouse.world.stored import restored

MAX_ZONES = 500


class KeepOutZones:
    def __init__(self, model: WorldModel, timeline: Timeline) -> None:
        self._model = model
        self._timeline = timeline
        self._base = model.now.area
        # By name. None is one of the mission's that has been lifted.
        self._changes: dict[str, Zone | None] = {}
        self.boundary: tuple[Point, ...] = ()

    def add(self, zone: Zone) -> None:
        if not (zone.corners and _is_sound(zone.corners) and 0 <= zone.radius <= MAX_METRES):
            raise RefusedError(f"the keep-out zone '{zone.name}' has no sound shape")
        if len(self._changes) >= MAX_ZONES and zone.name not in self._changes:
            raise RefusedError(f"there are already {MAX_ZONES} added zones, which is the limit")
        self._changes[zone.name] = zone
        self._publish()
        self._timeline.note("supervisor", f"keeps out of '{zone.name}'")

    def lift(self, name: str) -> None:
        if name not in (names := [zone.name for zone in self._model.now.area.zones]):
            raise RefusedError(f"there is no keep-out zone '{name}'{suggest(name, names)}")
        self._changes.pop(name, None)
        if any(zone.name == name for zone in self._base.zones):
            self._changes[name] = None
        self._publish()
        self._timeline.note("supervisor", f"no longer keeps out of '{name}'")

    def keep_within(self, boundary: tuple[Point, ...]) -> None:
        """It can only narrow the mission's fence. With no corners, that fence stands alone."""
        if boundary and not self._fence_within(boundary):
            raise RefusedError("its boundary lies outside the mission's fence")
        self.boundary = boundary
        self._publish()

    def searchable(self, corners: tuple[Point, ...]) -> tuple[Point, ...]:
        """Raises RefusedError unless they enclose some water inside the fence, or are none."""
        if corners and (len(corners) < 3 or not _is_sound(corners)):
            raise RefusedError("a search area needs three corners or more, in order round its edge")
        if corners and not shapely.Polygon(corners).intersection(self._base.polygon).area:
            raise RefusedError("the search area lies outside the fence")
        return corners

    def rebase(self, area: Area) -> None:
        """For a new mission, whose own zones all stand."""
        self._base = area
        self._changes = {name: zone for name, zone in self._changes.items() if zone}
        self._publish()

    def save(self) -> dict[str, Any]:
        return {name: zone and [zone.corners, zone.radius] for name, zone in self._changes.items()}

    def restore(self, saved: dict[str, Any]) -> None:
        self._changes = {
            name: zone and Zone(name, *restored(tuple[tuple[Point, ...], float], zone))
            for name, zone in saved.items()
        }
        self._publish()

    def _publish(self) -> None:
        kept = (zone for zone in self._base.zones if zone.name not in self._changes)
        zones = (*kept, *filter(None, self._changes.values()))
        self._model.update(area=Area(self._fence_within(self.boundary) or self._base.fence, zones))

    def _fence_within(self, boundary: tuple[Point, ...]) -> tuple[Point, ...]:
        """The largest piece of water that is inside both, if there is any."""
        both = shapely.get_parts(shapely.Polygon(boundary).intersection(self._base.polygon))
        largest = max((each for each in both if each.area), key=shapely.area, default=None)
        return tuple(Point(*each) for each in largest.exterior.coords[:-1]) if largest else ()


def _is_sound(corners: tuple[Point, ...]) -> bool:
    finite = all(abs(each) <= MAX_METRES for corner in corners for each in corner)
    return finite and (len(corners) < 3 or bool(shapely.Polygon(corners).is_valid))
