"""The frames of the microcontroller's protocol, which docs/microcontroller.md sets out."""

import binascii
import re

VERSION = 1
# The status light.
KILLED, MANUAL, AUTONOMOUS = range(3)
# Who the board is obeying.
HOST, RADIO, NOBODY = range(3)
UNKNOWN = -1

_FRAME = re.compile(rb"\$([A-Z]{3})((?:,-?\d{1,9}){0,16})\*([\dA-Fa-f]{4})\s*$")


def frame(name: str, *values: float) -> bytes:
    body = ",".join([name, *(str(round(each)) for each in values)]).encode()
    return b"$%s*%04X\r\n" % (body, _checksum(body))


def parse(line: bytes) -> tuple[str, list[int]] | None:
    """None if it is damaged. Anything before the dollar sign is passed over."""
    match = _FRAME.search(line)
    if not match or _checksum(match[1] + match[2]) != int(match[3], 16):
        return None
    return match[1].decode(), [int(each) for each in match[2].split(b",")[1:]]


def _checksum(body: bytes) -> int:
    return binascii.crc_hqx(body, 0xFFFF)
