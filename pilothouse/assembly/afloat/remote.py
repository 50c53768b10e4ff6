"""The executive's end of the perception services, which it never waits for."""

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from pilothouse.assembly.afloat import wire
from pilothouse.assembly.afloat.wire import Begin, Brief, Findings, ServiceCommand
from pilothouse.drivers.bus.courier import Courier
from pilothouse.drivers.bus.session import Bus
from pilothouse.drivers.hub import Hub
from pilothouse.drivers.mailbox import Mailbox
from pilothouse.perception.outlook import Outlook
from pilothouse.perception.shifting import shifted
from pilothouse.world.messages import SYMBOL_SERVICE, Condition
from pilothouse.world.raw_messages import Singles
from pilothouse.world.wiring.devices import VISION

if TYPE_CHECKING:
    from pilothouse.assembly.afloat.remote_sight import RemoteSight

# An answer that takes longer than this is too old to use, and the service counts as down.
TIMEOUT = 0.55
# After this long, the mission's own rules for a silent sensor decide whether to go on.
_SECONDS_TO_WAIT_FOR_IT = 30.0
_BEYOND_RANGE = 10.0


class ServiceLink:
    def __init__(self, name: str, bus: Bus, hub: Hub) -> None:
        self.name, self._clock, self._boat = name, hub.clock, wire.fingerprint(hub.boat)
        self.arrived = Mailbox[Findings]()
        self.courier = Courier[ServiceCommand]()
        self.latest: Findings | None = None
        # Any thread may read these. The second is set by whoever keeps the service running.
        self.heard_at = -math.inf
        self.process_note: tuple[bool, str] = (False, "")
        self._up_at, self._answered = self._clock.now(), -math.inf
        bus.listen(f"{name}/findings", Findings, self._receive)

    def _receive(self, findings: Findings) -> None:
        self.heard_at = self._clock.now()
        self.arrived.post(findings)

    def take(self, time: float, opening: list[ServiceCommand]) -> Iterator[Findings]:
        """Those that are fresh. A new process is sent the `opening` commands."""
        for findings in self.arrived.read():
            if self.latest is None or findings.process != self.latest.process:
                # Of two that run at once, the first is kept to.
                if time - self._answered <= TIMEOUT:
                    continue
                self.courier = Courier()
                for command in opening:
                    self.courier.send(command)
            self.latest = findings
            self.courier.take(findings.receipt)
            begun = findings.receipt.series == self.courier.series and findings.receipt.obeyed
            if begun and 0 <= time - findings.time <= TIMEOUT:
                self._answered = self._up_at = findings.time
                yield findings

    def conditions(self, time: float) -> list[Condition]:
        (starting, note), source = self.process_note, f"{self.name} service"
        if self.latest and time - self._answered <= TIMEOUT:
            if self.latest.boat != self._boat:
                return [Condition(source, "hold", "its boat file mounts the sensors otherwise")]
            return [Condition(source, "fine", note or "running"), *self.latest.conditions]
        waiting = time - self._up_at < _SECONDS_TO_WAIT_FOR_IT or (starting and not self.latest)
        silent = "it does not answer in time" if self.latest else "it has not answered yet"
        return [
            Condition(source, "hold" if waiting else "warning", f"{silent}{note and '; '}{note}")
        ]


class RemotePipelines:
    def __init__(self, hub: Hub, bus: Bus, begin: Begin) -> None:
        self._hub, self._bus, self._begin, boat = hub, bus, begin, hub.boat
        self.links = {name: ServiceLink(name, bus, hub) for name in wire.services_of(boat)}
        names = [outlet for name in self.links for outlet in wire.OUTLETS[name]]
        self.outlets = {name: Mailbox[Any]() for name in names}
        self._reach = _BEYOND_RANGE + max(
            boat.sensors.lidar.range, *(e.range for e in boat.all_cameras), 0.0
        )
        self._returns: Singles | None = None
        self.vision: RemoteSight | None = None
        if link := self.links.get(VISION):
            from pilothouse.assembly.afloat import remote_sight

            self.vision = remote_sight.RemoteSight(boat, lambda command: link.courier.send(command))

    def step(self, outlook: Outlook) -> None:
        for name, link in self.links.items():
            sight = self.vision if name == VISION else None
            opening: list[ServiceCommand] = [self._begin]
            opening += [wire.SetColors(sight.table.save())] if sight else []
            for findings in link.take(outlook.time, opening):
                self._post(name, findings, outlook)
                if sight:
                    sight.take(findings, settled=not link.courier.outstanding)
        if pose := outlook.pose:
            near = (
                each for each in outlook.objects if math.dist(each.point, pose.point) < self._reach
            )
            outlook = outlook._replace(objects=tuple(near))
        for name, link in self.links.items():
            courier = link.courier
            brief = Brief(
                self._hub.clock.now(),
                outlook,
                courier.series,
                courier.acknowledged,
                courier.outstanding,
            )
            self._bus.send(f"{name}/brief", self._for_vision(brief) if name == VISION else brief)

    def _post(self, name: str, findings: Findings, outlook: Outlook) -> None:
        was, now = findings.pose, outlook.pose
        self._returns = self._returns if findings.returns is None else findings.returns
        for outlet in wire.OUTLETS[name]:
            for message in getattr(findings, outlet):
                self.outlets[outlet].post(
                    shifted(message, was, now, outlook.time) if was and now else message
                )

    def _for_vision(self, brief: Brief) -> Brief:
        turret, wanted = self._hub.turret, SYMBOL_SERVICE in brief.outlook.services
        self._returns = self._returns if wanted else None
        aim = (turret.state.pan, turret.state.tilt) if turret.aim.value else None
        return brief._replace(
            aim=aim, altitude=self._hub.submarine.state.altitude, returns=self._returns
        )
