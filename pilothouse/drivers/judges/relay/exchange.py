"""What the relay and the boat tell each other. Either side may lose any one exchange."""

from typing import Annotated

from pydantic import BaseModel, Field

from pilothouse.drivers.judges.address import Address

PATH = "/api/judges/relay"
MOST_HEARD, MOST_BYTES = 50, 8192

Hex = Annotated[str, Field(pattern="^([0-9a-f]{2})*$", max_length=2 * MOST_BYTES)]
Text = Annotated[str, Field(max_length=300)]


class Heard(BaseModel):
    """A message from the judges."""

    topic: Text
    payload: Hex
    retained: bool


class FromShore(BaseModel):
    """`connection` names the relay's connection to the judges. With none, `error` says why."""

    # The `client_id` of the link that the relay last heard from. All the rest is about that link.
    client_id: Text = ""
    connection: Text = ""
    error: Text = ""
    seconds_to_prove: Annotated[float, Field(ge=0, le=3600)] = 0.0
    # The number of the last packet that the relay has written.
    written: int = 0
    heard: Annotated[list[Heard], Field(max_length=MOST_HEARD)] = []


class Numbered(BaseModel):
    number: int
    topic: str
    payload: str
    matters: bool


class FromBoat(BaseModel):
    address: Address
    packets: list[Numbered]
