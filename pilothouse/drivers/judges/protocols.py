"""Puts together the link for a mission's `judges` block."""

import uuid
from functools import partial
from typing import TYPE_CHECKING

from pilothouse.drivers.judges.link import Link
from pilothouse.drivers.judges.sentences import RobotX2018, RobotX2022
from pilothouse.drivers.judges.tcp import TcpConnection
from pilothouse.world.clock import WallClock
from pilothouse.world.errors import InputError
from pilothouse.world.geodesy import Origin
from pilothouse.world.judges import ROBOBOAT_2026, ROBOTX_2018, ROBOTX_2022, JudgesSettings

if TYPE_CHECKING:
    from pilothouse.drivers.judges.robotx_inbox import Inbox


def make_link(
    settings: JudgesSettings, origin: Origin, wall: WallClock
) -> tuple[Link, "Inbox | None"]:
    """The link is not yet started. Only a protocol with commands has an inbox."""
    protocol, tcp = settings.protocol, partial(TcpConnection, settings.host, settings.port)
    if protocol in (ROBOTX_2018, ROBOTX_2022):
        sentences = RobotX2018 if protocol == ROBOTX_2018 else RobotX2022
        return Link(protocol, sentences(settings, origin), tcp, wall), None
    try:
        if protocol == ROBOBOAT_2026:
            from pilothouse.drivers.judges.roboboat import RoboBoat2026

            return Link(protocol, RoboBoat2026(settings, origin), tcp, wall), None
        from pilothouse.drivers.judges.mqtt import MqttConnection
        from pilothouse.drivers.judges.robotx import RobotX2026
        from pilothouse.drivers.judges.robotx_inbox import Inbox
    except ModuleNotFoundError as error:
        cause = (
            f"{protocol} needs '{error.name}'; install it with: pip install 'pilothouse[judges]'"
        )
        raise InputError(cause) from None
    dialect = RobotX2026(settings, origin)
    inbox = Inbox(settings, origin, dialect)
    # A new name for each link, so that the broker hands it no commands kept for an earlier one.
    client_id = f"{settings.team}-{settings.vehicle}-{uuid.uuid4().hex[:8]}"
    mqtt = partial(
        MqttConnection,
        settings.host,
        settings.port,
        client_id,
        dialect.command_topic,
        inbox.receive,
    )
    return Link(protocol, dialect, mqtt, wall), inbox
