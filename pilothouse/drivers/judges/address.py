"""Where the judges are, and how a connection to them is opened."""

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

from pilothouse.drivers.judges.link import Connection
from pilothouse.drivers.judges.tcp import TcpConnection
from pilothouse.world.errors import InputError

# It is given the topic, the payload, and whether the broker had retained that.
Hear: TypeAlias = Callable[[str, bytes, bool], None]


class Address(NamedTuple):
    """An MQTT broker if there are topics to listen to, and otherwise a TCP server."""

    host: str
    port: int
    topics: tuple[str, ...] = ()
    client_id: str = ""


def connector(address: Address, hear: Hear) -> Callable[[], Connection]:
    """What it returns raises OSError while the judges cannot be reached."""
    if not address.topics:
        return lambda: TcpConnection(address.host, address.port)
    try:
        from pilothouse.drivers.judges.mqtt import MqttConnection
    except ModuleNotFoundError as error:
        raise missing_extra("MQTT", error) from None
    return lambda: MqttConnection(*address, hear)


def missing_extra(what: str, error: ModuleNotFoundError) -> InputError:
    cause = f"{what} needs '{error.name}'; install it with: pip install 'pilothouse[judges]'"
    return InputError(cause)
