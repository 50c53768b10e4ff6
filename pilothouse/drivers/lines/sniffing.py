"""Says what is on a line whose driver cannot make sense of it."""

import re

NMEA, MAVLINK, BOARD, ROBOTEQ = "NMEA", "MAVLink", "a microcontroller", "a Roboteq controller"
VELODYNE = "a Velodyne"
_SIGNS = {
    BOARD: re.compile(rb"\$STA,[\d,a-z-]+\*[\dA-F]{4}"),
    NMEA: re.compile(rb"[$!][A-Z]{4,6},[ -~]*\*[\dA-Fa-f]{2}[\r\n]"),
    # A Roboteq that is sent something else echoes it, and answers with a minus.
    ROBOTEQ: re.compile(rb"\r[+-]\r|\b(?:FF|FS|RWD)=\d+\r|^-\r"),
    "u-blox binary": re.compile(rb"(?s)\xb5\x62[\x01\x02\x05\x0a\x0d].*?\xb5\x62"),
    VELODYNE: re.compile(rb"(?s)(?:\xff\xee.{98}){4}"),
}
# Two frames in a row, whose sequence numbers follow on.
_MAVLINK_HEAD = re.compile(rb"(?s)(?=\xfd(.)\x00\x00(.)|\xfe(.)(.))")
_TEXT = frozenset(range(32, 127)) | frozenset(b"\r\n\t")


def diagnose(sample: bytes, expected: str, baud: int | None) -> str:
    """`baud` is None on a network."""
    heard = [name for name, sign in _SIGNS.items() if sign.search(sample)]
    heard += [MAVLINK] * _is_mavlink(sample)
    if others := [name for name in heard if name != expected]:
        return f"this sounds like {others[0]}, not {expected}; is it the wrong port?"
    is_noise = sum(byte in _TEXT for byte in sample) < 0.9 * len(sample)
    if is_noise and baud and not heard:
        return f"only noise is heard; the line is garbled, or its baud rate is not {baud}"
    return f"what is heard is garbled, or is not {expected}"


def _is_mavlink(sample: bytes) -> bool:
    heads = {
        match.start(): (12 + match[1][0], match[2][0])
        if match[1]
        else (8 + match[3][0], match[4][0])
        for match in _MAVLINK_HEAD.finditer(sample)
    }
    return any(
        heads.get(start + size, (0, -1))[1] == (number + 1) % 256
        for start, (size, number) in heads.items()
    )
