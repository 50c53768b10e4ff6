"""RobotX 2026: reads the judges' commands, and keeps those that are new, sound and for us."""

import math
from collections import deque
from typing import Any

from google.protobuf.message import DecodeError

from pilothouse.drivers.judges import incidents
from pilothouse.drivers.judges.incidents import Incident, Unusable
from pilothouse.drivers.judges.protobuf_tables import (
    POSITION,
    TIMESTAMP,
    Form,
    Repeated,
    message_class,
)
from pilothouse.drivers.judges.robotx import DECLARATION_SEQ, VEHICLE_TYPES, RobotX2026
from pilothouse.world.area import simple_polygon
from pilothouse.world.geodesy import Origin
from pilothouse.world.geometry import Point
from pilothouse.world.judges import JudgesSettings
from pilothouse.world.schema import MAX_METRES

_COURSE_TOPIC = "robocommand/robotx/course"
_MOST_BYTES, _MOST_COURSE_BYTES = 1024, 8192
_MOST_WAITING = 100
_MOST_REMEMBERED = 1000
_LARGEST_ZONE, _LARGEST_MOVER, _FASTEST_MOVER = 500.0, 100.0, 20.0
_USUAL_MOVER_RADIUS = 5.0
_USV = VEHICLE_TYPES.index("usv") + 1

_ZONE: Form = {
    "center": (1, POSITION),
    "radius_m": (2, "float"),
    "vehicle_type": (3, VEHICLE_TYPES),
}
_MOVER: Form = {
    "position": (1, POSITION),
    "heading_deg": (2, "float"),
    "speed_mps": (3, "float"),
    "affected_vehicle_types": (4, Repeated(VEHICLE_TYPES)),
    "keep_out_radius_m": (5, "float"),
}
_BODIES: Form = {
    "run_start": (10, {"declaration_seq": (1, "uint32"), "run_id": (2, "uint32")}),
    "assistance_request": (11, {"position": (1, POSITION), "vehicle_type": (2, VEHICLE_TYPES)}),
    "keep_out_zone": (12, _ZONE),
    "all_clear": (13, {"vehicle_type": (1, VEHICLE_TYPES)}),
    "moving_object_alert": (14, _MOVER),
    "readiness_confirm": (15, {"report_seq": (1, "uint32"), "vehicle_id": (2, "string")}),
}
_COMMAND: Form = {
    "team_id": (1, "string"),
    "seq": (2, "uint32"),
    "sent_at": (3, TIMESTAMP),
    "vehicle_id": (4, "string"),
    **_BODIES,
}
_COURSE: Form = {"pinger_freq_hz": (2, "uint32"), "corners": (3, Repeated(POSITION))}


class Inbox:
    """The link's thread calls `hear`, and the boat's calls `take`."""

    def __init__(self, settings: JudgesSettings, origin: Origin, dialect: RobotX2026) -> None:
        self._settings = settings
        self._origin = origin
        self._dialect = dialect
        self.topics = (dialect.command_topic, _COURSE_TOPIC)
        self._command, self._course = message_class(_COMMAND), message_class(_COURSE)
        self._waiting: deque[Incident] = deque()
        # Apart, so that a flood of nonsense cannot crowd out a command.
        self._unusable: deque[Unusable] = deque(maxlen=10)
        # Whole payloads, as the numbers begin again when the judges' server does.
        self._seen: deque[bytes] = deque(maxlen=_MOST_REMEMBERED)

    def hear(self, topic: str, payload: bytes, retained: bool) -> None:
        is_course = topic == _COURSE_TOPIC
        # A retained command is left over from some earlier run.
        if payload in self._seen or (retained and not is_course):
            return
        most_bytes = _MOST_COURSE_BYTES if is_course else _MOST_BYTES
        try:
            if len(payload) > most_bytes:
                raise ValueError(f"it is over {most_bytes} bytes long")
            if len(self._waiting) >= _MOST_WAITING:
                raise ValueError(f"{_MOST_WAITING} others are already waiting")
            if incident := self._read_course(payload) if is_course else self._read(payload):
                self._seen.append(payload)
                self._waiting.append(incident)
        except DecodeError:
            self._unusable.append(Unusable("it is not valid protobuf"))
        except ValueError as error:
            self._unusable.append(Unusable(str(error)))

    def take(self) -> Incident | None:
        if self._waiting:
            return self._waiting.popleft()
        return self._unusable.popleft() if self._unusable else None

    def _read_course(self, payload: bytes) -> incidents.Course:
        course = self._course.FromString(payload)
        corners = simple_polygon(tuple(map(self._place, course.corners)))
        return incidents.Course(tuple(map(Point._make, corners)), course.pinger_freq_hz / 1000)

    def _read(self, payload: bytes) -> Incident | None:
        command, ours = self._command.FromString(payload), ("", self._settings.vehicle)
        if command.team_id != self._settings.team:
            raise ValueError("it does not name our team")
        names = [name for name in _BODIES if command.HasField(name)]
        if len(names) != 1:
            raise ValueError("it does not hold exactly one body that we know")
        body = getattr(command, name := names[0])
        if command.vehicle_id not in ours:
            return None
        if name == "run_start":
            return self._start(body)
        if name == "readiness_confirm":
            request = self._dialect.request_answered_by(body.report_seq)
            if request is None or body.vehicle_id not in ours:
                return None
            return incidents.ReadinessConfirm(request)
        if name == "moving_object_alert":
            return self._mover(body) if _USV in body.affected_vehicle_types else None
        if body.vehicle_type != _USV:
            return None
        if name == "assistance_request":
            return incidents.AssistanceRequest(command.seq, self._place(body.position))
        if name == "keep_out_zone":
            radius = _between(0.01, _LARGEST_ZONE, body.radius_m, "radius")
            return incidents.KeepOutZone(command.seq, self._place(body.center), radius)
        return incidents.AllClear(command.seq)

    def _start(self, body: Any) -> incidents.RunStart | None:
        if body.declaration_seq != DECLARATION_SEQ:
            raise ValueError("it starts a run that we did not declare")
        repeated, self._dialect.run_started = self._dialect.run_started, True
        return None if repeated else incidents.RunStart(body.run_id)

    def _mover(self, body: Any) -> incidents.MovingObject:
        heading = math.radians(_between(-360, 360, body.heading_deg, "heading"))
        speed = _between(0, _FASTEST_MOVER, body.speed_mps, "speed")
        radius = _between(0, _LARGEST_MOVER, body.keep_out_radius_m, "radius")
        velocity = Point(0.0, 0.0).moved(heading, speed)
        place = self._place(body.position)
        return incidents.MovingObject(place, velocity, radius or _USUAL_MOVER_RADIUS)

    def _place(self, position: Any) -> Point:
        if not position.ListFields():
            raise ValueError("it gives no position")
        lat = _between(-90, 90, position.latitude, "latitude")
        place = self._origin.to_local(lat, _between(-180, 180, position.longitude, "longitude"))
        if math.hypot(*place) > MAX_METRES:
            raise ValueError("its position is nowhere near the course")
        return place


def _between(least: float, most: float, value: float, what: str) -> float:
    if not least <= value <= most:
        raise ValueError(f"its {what} is not from {least:g} to {most:g}")
    return value
