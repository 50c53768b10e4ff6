"""Puts together the link for a mission's `judges` block."""

import uuid
from typing import TYPE_CHECKING, NamedTuple

from pilothouse.drivers.judges.address import Address, Hear, connector, missing_extra
from pilothouse.drivers.judges.dialect import Dialect
from pilothouse.drivers.judges.link import Link
from pilothouse.drivers.judges.relay.mailbox import Mailbox
from pilothouse.drivers.judges.sentences import RobotX2018, RobotX2022
from pilothouse.world.clock import WallClock
from pilothouse.world.geodesy import Origin
from pilothouse.world.judges import ROBOBOAT_2026, ROBOTX_2018, ROBOTX_2022, JudgesSettings

if TYPE_CHECKING:
    from pilothouse.drivers.judges.robotx_inbox import Inbox


class Parts(NamedTuple):
    """Only a protocol with commands has an inbox, and only a link through the relay a mailbox."""

    link: Link
    inbox: "Inbox | None"
    mailbox: Mailbox | None


def make_link(settings: JudgesSettings, origin: Origin, wall: WallClock) -> Parts:
    """The link is not yet started."""
    try:
        dialect, inbox = _dialect(settings, origin)
    except ModuleNotFoundError as error:
        raise missing_extra(settings.protocol, error) from None
    # A new name for each link, so that the broker hands it no commands kept for an earlier one.
    client_id = f"{settings.team}-{settings.vehicle}-{uuid.uuid4().hex[:8]}"
    address = Address(settings.host, settings.port, inbox.topics if inbox else (), client_id)
    hear: Hear = inbox.hear if inbox else lambda *_: None
    mailbox = Mailbox(address, hear, wall) if settings.relay else None
    connect = mailbox.connect if mailbox else connector(address, hear)
    return Parts(Link(settings.protocol, dialect, connect, wall), inbox, mailbox)


def _dialect(settings: JudgesSettings, origin: Origin) -> tuple[Dialect, "Inbox | None"]:
    if settings.protocol in (ROBOTX_2018, ROBOTX_2022):
        sentences = RobotX2018 if settings.protocol == ROBOTX_2018 else RobotX2022
        return sentences(settings, origin), None
    if settings.protocol == ROBOBOAT_2026:
        from pilothouse.drivers.judges.roboboat import RoboBoat2026

        return RoboBoat2026(settings, origin), None
    from pilothouse.drivers.judges.robotx import RobotX2026
    from pilothouse.drivers.judges.robotx_inbox import Inbox

    dialect = RobotX2026(settings, origin)
    return dialect, Inbox(settings, origin, dialect)
