"""RobotX 2026: what we publish. The numbers are those of RoboNation's RoboCommand."""

from typing import Any, ClassVar

from pilothouse.drivers.judges.dialect import BoatState, Message, Packet
from pilothouse.drivers.judges.envelope import STATES, EnvelopeDialect
from pilothouse.drivers.judges.protobuf_tables import (
    POSITION,
    TIMESTAMP,
    Form,
    Repeated,
    fill,
    message_class,
    timestamp,
)
from pilothouse.world.geodesy import Origin
from pilothouse.world.judges import ROBOTX_TASKS, TIERS, JudgesSettings

VEHICLE_TYPES = ("usv", "uuv", "uav")
# A link declares one run, so this is its only request.
DECLARATION_SEQ = 1
_READINESS_REPORTS_KEPT = 50

_COLORS = ("red", "green", "blue", "any")
_BEACONS = ("off", "flashing_red", "flashing_green", "flashing_blue", "steady_blue")
# Roll, pitch, height and depth (5 to 8) are not estimated; 11 and 12 are for aircraft.
_HEARTBEAT: Form = {
    "state": (1, STATES),
    "position": (2, POSITION),
    "spd_mps": (3, "float"),
    "heading_deg": (4, "float"),
    "current_task": (9, ROBOTX_TASKS),
    "vehicle_type": (10, VEHICLE_TYPES),
}
_PASSAGE: Form = {
    "entry_position": (1, POSITION),
    "exit_position": (2, POSITION),
    "buoys": (3, Repeated({"position": (1, POSITION), "state": (2, _BEACONS)})),
}
_SURVEY: Form = {
    "active_buoy_position": (1, POSITION),
    "segments": (2, Repeated(("intact", "damaged"))),
}
_RESOURCE: Form = {
    "task": (1, ROBOTX_TASKS),
    "resource_color": (2, _COLORS),
    "delivery_circle_color": (3, _COLORS),
}
_DECLARATION: Form = {
    "vehicle_ids": (1, Repeated("string")),
    "task1_tier": (2, TIERS),
    "task2_tier": (3, TIERS),
    "task3_tier": (4, TIERS),
    "task4_tier": (5, TIERS),
}
_REQUEST: Form = {
    "team_id": (1, "string"),
    "seq": (2, "uint32"),
    "sent_at": (3, TIMESTAMP),
    "run_declaration": (10, _DECLARATION),
}


class RobotX2026(EnvelopeDialect):
    heartbeat_seconds = 0.5
    bodies: ClassVar[Form] = {
        "heartbeat": (10, _HEARTBEAT),
        "safe_passage": (11, _PASSAGE),
        "pipeline_survey": (12, _SURVEY),
        "resource_delivery": (13, _RESOURCE),
        "docking": (14, {"bay_id": (1, "uint32")}),
        "firefighting": (15, {"window_id": (1, "uint32")}),
        "incident_ack": (16, {"command_seq": (1, "uint32")}),
        "readiness": (17, {"command_seq": (1, "uint32")}),
    }

    def __init__(self, settings: JudgesSettings, origin: Origin) -> None:
        super().__init__(settings, origin)
        self._topics = f"robocommand/robotx/{settings.team}"
        self.command_topic = f"{self._topics}/command"
        self.run_started = False
        # Pairs of a readiness report's number and its request's. One sent again has a new number.
        self._readiness: tuple[tuple[int, int], ...] = ()

    def heartbeat(self, state: BoatState) -> Message:
        return self._body("heartbeat", self._vital_signs(state) | {"vehicle_type": "usv"})

    def pack(self, message: Message, utc: float) -> Packet:
        payload = self._seal(message, utc)
        if message.kind == "readiness":
            newest = (self._seq, message.content.get("command_seq", 0))
            self._readiness = (*self._readiness, newest)[-_READINESS_REPORTS_KEPT:]
        return Packet(payload, f"{self._topics}/{self._settings.vehicle}/report")

    @property
    def awaits_start(self) -> bool:
        return not self.run_started

    def greeting(self, utc: float) -> list[Packet]:
        """Once the run has started, another declaration would ask for another run."""
        if self.run_started:
            return []
        settings = self._settings
        fields: dict[str, Any] = {"vehicle_ids": [settings.vehicle]}
        for number, task in enumerate(ROBOTX_TASKS[1:], start=1):
            fields[f"task{number}_tier"] = settings.tiers.get(task, "none")
        request = message_class(_REQUEST)(
            team_id=settings.team,
            seq=DECLARATION_SEQ,
            sent_at=timestamp(utc),
            run_declaration=fill(_DECLARATION, fields, self._origin, "run_declaration"),
        )
        return [Packet(request.SerializeToString(), f"{self._topics}/request")]

    def request_answered_by(self, report_seq: int) -> int | None:
        return dict(self._readiness).get(report_seq)

    def save(self) -> dict[str, Any]:
        return super().save() | {"run_started": self.run_started, "readiness": self._readiness}

    def restore(self, saved: dict[str, Any]) -> None:
        super().restore(saved)
        self.run_started = saved["run_started"]
        self._readiness = tuple((report, request) for report, request in saved["readiness"])
