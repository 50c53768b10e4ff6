"""Turns the judges' commands into what the boat does."""

from collections.abc import Callable

from pilothouse.drivers.judges import incidents
from pilothouse.executive import commands
from pilothouse.executive.overrules import call_on
from pilothouse.executive.record import Outcome
from pilothouse.executive.supervisor import RefusedError
from pilothouse.runtime.vehicle import Vehicle
from pilothouse.world.area import Zone
from pilothouse.world.beliefs import MappedObject
from pilothouse.world.geometry import Point
from pilothouse.world.reports import BodyReport, JudgesOrder, Report

SOURCE = "judges"
# The chart keeps zones through a restart, so ours are known by their names.
_ZONE_PREFIX = "judges' zone"
# The mapper's ids are positive.
_MOVER_ID = -1
# Alerts closer together than this are one piece of news.
_QUIET_SECONDS = 30.0
# The orders that RobotX 2026's commands become: a request's number and place, and the number of
# the request whose readiness the judges have confirmed.
_REQUEST, _CONFIRMED = "assistance_request", "assistance_confirmed"
_PINGER = "pinger_khz"


def tasks_called_by(vehicle: Vehicle, order: str) -> list[str]:
    executive = vehicle.executive
    called = (each.name for each in executive.mission.assignments if order in each.task.orders)
    return [name for name in called if executive.records[name].outcome is not Outcome.SKIPPED]


def obey_order(vehicle: Vehicle, order: JudgesOrder) -> None:
    """Whichever protocol brought it, or the simulator's referee."""
    vehicle.executive.facts.learn(order.name, order.value, 1.0, SOURCE)
    for name in tasks_called_by(vehicle, order.name):
        call_on(vehicle.executive.autonomy, name)


class Responder:
    def __init__(
        self, vehicle: Vehicle, send: Callable[[Report], None], warn: Callable[[str], None]
    ) -> None:
        self._vehicle = vehicle
        self._send = send
        self._warn = warn

    def obey(self, incident: incidents.Incident) -> None:
        """At most once a step: the executive must have taken a zone before it can be lifted."""
        match incident:
            case incidents.Course():
                self._take_course(incident)
            case incidents.RunStart(run_id):
                self._note(f"run {run_id} starts")
            case incidents.KeepOutZone(seq, centre, radius):
                name = f"{_ZONE_PREFIX} {radius:g} m round {centre}"
                self._keep_out(seq, Zone(name, (centre,), radius))
            case incidents.AllClear(seq):
                for zone in self._vehicle.model.now.area.zones:
                    if zone.name.startswith(_ZONE_PREFIX):
                        self._vehicle.executive.submit(commands.LiftKeepOut(zone.name))
                self._acknowledge(seq)
            case incidents.MovingObject():
                self._beware(incident)
            case incidents.AssistanceRequest(seq, place):
                self._assist(seq, place)
            case incidents.ReadinessConfirm(request):
                obey_order(self._vehicle, JudgesOrder(_CONFIRMED, request))
            case incidents.Unusable(reason):
                self._ignore(reason)

    def _take_course(self, course: incidents.Course) -> None:
        executive = self._vehicle.executive
        try:
            executive.zones.keep_within(course.boundary)
        except RefusedError as refusal:
            self._warn(f"the judges' course is ignored: {refusal}")
            return
        self._note("keeps within the course's boundary, as well as the mission's fence")
        if course.pinger_khz:
            executive.facts.learn(_PINGER, course.pinger_khz, 1.0, SOURCE)

    def _keep_out(self, seq: int, zone: Zone) -> None:
        if all(map(zone.contains, self._vehicle.model.now.area.fence)):
            self._ignore("its zone covers all the water")
        else:
            self._vehicle.executive.submit(commands.KeepOut(zone))
            self._acknowledge(seq)

    def _beware(self, mover: incidents.MovingObject) -> None:
        perception, now = self._vehicle.perception, self._vehicle.model.now.time
        if not perception.announced or now - perception.announced.last_seen > _QUIET_SECONDS:
            self._note(f"a moving object is at {mover.place}; keeping {mover.radius:g} m off")
        perception.announced = MappedObject(
            _MOVER_ID,
            *mover.place,
            mover.radius,
            last_seen=now,
            velocity_north=mover.velocity.north,
            velocity_east=mover.velocity.east,
        )

    def _assist(self, seq: int, place: Point) -> None:
        executive = self._vehicle.executive
        last = executive.facts.known(_REQUEST)
        if not self._vehicle.model.now.area.inside_fence(place):
            self._ignore("it calls the boat outside the fence")
            return
        if not tasks_called_by(self._vehicle, _REQUEST):
            self._ignore("the task that answers it is skipped, or not in the mission")
            return
        self._acknowledge(seq)
        if last and last.value == (seq, place):
            return
        if executive.facts.known(_CONFIRMED):
            executive.facts.learn(_CONFIRMED, None, 1.0, SOURCE)
        obey_order(self._vehicle, JudgesOrder(_REQUEST, (seq, place)))
        if (mode := executive.supervisor.mode) != "autonomous":
            self._warn(f"request {seq} for assistance must wait, as the boat is {mode}")

    def _acknowledge(self, seq: int) -> None:
        self._send(BodyReport("incident_ack", {"command_seq": seq}))

    def _ignore(self, reason: str) -> None:
        self._warn(f"a command is ignored: {reason}")

    def _note(self, text: str) -> None:
        self._vehicle.timeline.note(SOURCE, text)
