"""`pilothouse relay`: the shore station's link between a boat and the judges."""

import time
from contextlib import closing, suppress
from typing import Annotated

import typer

from pilothouse.world.errors import InputError

_SECONDS_BETWEEN_EXCHANGES = 0.06


def relay(
    boat: Annotated[str, typer.Argument(metavar="URL", help="The boat's station, from `serve`.")],
    token: Annotated[
        str | None, typer.Option(envvar="PILOTHOUSE_TOKEN", help="The station's token.")
    ] = None,
    judges: Annotated[
        str | None, typer.Option(metavar="HOST:PORT", help="Left out, the mission's.")
    ] = None,
) -> None:
    """Carry a boat's reports to the judges, and their commands back, until Ctrl-C."""
    from pilothouse.drivers.judges.relay.shore import Relay
    from pilothouse.drivers.judges.relay.station_client import StationClient
    from pilothouse.world.clock import WallClock

    def say(text: str) -> None:
        print(f"{time.strftime('%H:%M:%S')} {text}", flush=True)

    address = _host_and_port(judges) if judges else None
    with (
        closing(StationClient(boat, token)) as station,
        closing(Relay(station.ask, say, WallClock(), address)) as running,
        suppress(KeyboardInterrupt),
    ):
        while True:
            began = time.monotonic()
            running.step(_SECONDS_BETWEEN_EXCHANGES)
            # Listening ends at each message, and a flood must not use up the station's allowance.
            time.sleep(max(0.0, began + _SECONDS_BETWEEN_EXCHANGES - time.monotonic()))


def _host_and_port(text: str) -> tuple[str, int]:
    from pilothouse.world.judges import checked_host

    host, _, port = text.rpartition(":")
    try:
        if 0 < int(port) < 65536:
            return checked_host(host.strip("[]")), int(port)
    except ValueError:
        pass
    raise InputError("--judges should be HOST:PORT, such as 10.10.10.1:50000")
