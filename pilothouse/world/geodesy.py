"""Converts between latitude and longitude and the local north-east plane."""

import math
from functools import cached_property
from typing import Annotated

import pymap3d
from pydantic import Field

from pilothouse.world.geometry import Point
from pilothouse.world.schema import Settings


class Origin(Settings):
    """Where north and east are zero, in WGS 84 degrees."""

    lat: Annotated[float, Field(ge=-85, le=85)]
    lon: Annotated[float, Field(ge=-180, le=180)]

    @cached_property
    def _metres_per_degree(self) -> tuple[float, float, float]:
        """North, east, and the meridians' convergence per metre east."""
        meridian = float(pymap3d.rcurve.meridian(self.lat))
        transverse = float(pymap3d.rcurve.transverse(self.lat))
        lat = math.radians(self.lat)
        east = math.radians(transverse * math.cos(lat))
        return math.radians(meridian), east, math.tan(lat) / transverse

    # These run on every fix, so they use the tangent plane's second-order series, which is
    # many times quicker than the exact conversion and within a centimetre of it at 3 km.
    def to_local(self, lat: float, lon: float) -> Point:
        per_lat, per_lon, convergence = self._metres_per_degree
        up_meridian = (lat - self.lat) * per_lat
        east = ((lon - self.lon + 180) % 360 - 180) * per_lon * (1 - up_meridian * convergence)
        return Point(up_meridian + east * east * convergence / 2, east)

    def to_geodetic(self, point: Point) -> tuple[float, float]:
        per_lat, per_lon, convergence = self._metres_per_degree
        up_meridian = point.north - point.east * point.east * convergence / 2
        lon = self.lon + point.east / (per_lon * (1 - up_meridian * convergence))
        return self.lat + up_meridian / per_lat, (lon + 180) % 360 - 180
