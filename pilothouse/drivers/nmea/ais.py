"""Joins AIS fragments, and reads where other vessels are."""

import math
from collections.abc import Mapping

import pyais
from pyais.exceptions import AISBaseException, UnknownMessageException

from pilothouse.drivers.nmea.readings import KNOT, GroundVelocity, Vessel

# Classes A and B, aids to navigation, and long range; not base stations, which are ashore.
_PLACED_TYPES = (1, 2, 3, 18, 19, 21, 27)
_LONG_RANGE = 27
_NO_SPEED, _NO_LONG_RANGE_SPEED, _NO_COURSE = 102.3, 63, 360
_MOST_REMEMBERED = 2000


class Ais:
    def __init__(self) -> None:
        self._fragments: dict[tuple[bytes, ...], list[bytes]] = {}
        self._lengths: dict[int, float] = {}

    def read(self, sentence: bytes) -> Vessel | None:
        """Raises ValueError if it is damaged."""
        talker, count, number, series, *_ = sentence.split(b",")
        if len(self._fragments) + len(self._lengths) > _MOST_REMEMBERED:
            self._fragments, self._lengths = {}, {}
        earlier = self._fragments.pop(key := (talker, series), []) if int(count) > 1 else []
        parts = [*earlier, sentence] if int(number) > 1 else [sentence]
        if len(parts) != int(number):
            raise ValueError("a fragment is missing")
        if len(parts) < int(count):
            self._fragments[key] = parts
            return None
        try:
            return self._vessel(pyais.decode(*parts).asdict(), own=talker.endswith(b"O"))
        except UnknownMessageException:
            return None
        except (AISBaseException, LookupError, TypeError) as error:
            raise ValueError(str(error)) from None

    def _vessel(self, fields: Mapping[str, object], *, own: bool) -> Vessel | None:
        said = {name: float(each) for name, each in fields.items() if isinstance(each, int | float)}
        mmsi, kind = int(said["mmsi"]), said["msg_type"]
        if length := said.get("to_bow", 0) + said.get("to_stern", 0):
            self._lengths[mmsi] = length
        lat, lon = said.get("lat", math.inf), said.get("lon", math.inf)
        if kind not in _PLACED_TYPES or abs(lat) > 90 or abs(lon) > 180:
            return None
        speed, course, velocity = said.get("speed", _NO_SPEED), said.get("course", _NO_COURSE), None
        if (
            speed < (_NO_LONG_RANGE_SPEED if kind == _LONG_RANGE else _NO_SPEED)
            and course < _NO_COURSE
        ):
            angle = math.radians(course)
            velocity = GroundVelocity(
                KNOT * speed * math.cos(angle), KNOT * speed * math.sin(angle)
            )
        return Vessel(mmsi, lat, lon, velocity, self._lengths.get(mmsi), own)
