"""Protobuf's wire format by hand, so that the tests owe nothing to the tables that they check."""

import struct
from collections import defaultdict

from pilothouse.world.geodesy import Origin
from pilothouse.world.geometry import Point
from tests.sim.courses import ORIGIN as COURSE_ORIGIN

ORIGIN = Origin(**COURSE_ORIGIN)
USV, UUV, UAV = 1, 2, 3


def varint(value):
    return bytes([value]) if value < 128 else bytes([value & 127 | 128]) + varint(value >> 7)


def whole(number, value):
    return varint(number << 3) + varint(value)


def double(number, value):
    return varint(number << 3 | 1) + struct.pack("<d", value)


def single(number, value):
    return varint(number << 3 | 5) + struct.pack("<f", value)


def nest(number, *parts):
    body = b"".join(parts)
    return varint(number << 3 | 2) + varint(len(body)) + body


def position(number, north, east):
    lat, lon = ORIGIN.to_geodetic(Point(north, east))
    return nest(number, double(1, lat), double(2, lon))


def command(seq, body, team=b"TEAM", vehicle=b""):
    return nest(1, team) + whole(2, seq) + (nest(4, vehicle) if vehicle else b"") + body


def course(*corners, pinger_hz=27500):
    """The judges close the ring by repeating its first corner."""
    ring = (position(3, *corner) for corner in (*corners, *corners[:1]))
    return nest(1, b"ALPHA") + whole(2, pinger_hz) + b"".join(ring)


def run_start(declaration=1):
    return nest(10, whole(1, declaration), whole(2, 42))


def assistance(north, east, kind=USV):
    return nest(11, position(1, north, east), whole(2, kind))


def keep_out(north, east, radius, kind=USV):
    return nest(12, position(1, north, east), single(2, radius), whole(3, kind))


def all_clear(kind=USV):
    return nest(13, whole(1, kind))


def mover(north, east, heading_deg, speed, radius=None, kinds=(UUV, USV)):
    motion = position(1, north, east) + single(2, heading_deg) + single(3, speed)
    return nest(14, motion, nest(4, bytes(kinds)), b"" if radius is None else single(5, radius))


def confirm(report_seq, vehicle=b"USV1"):
    return nest(15, whole(1, report_seq), nest(2, vehicle))


def parse(data):
    """The last value of each field, by number. A nested message stays as bytes."""
    fields, stream = defaultdict(lambda: None), iter(data)

    def read_varint(byte):
        return byte if byte < 128 else byte & 127 | read_varint(next(stream)) << 7

    def read(count):
        return bytes(next(stream) for _ in range(count))

    for byte in stream:
        number, kind = divmod(read_varint(byte), 8)
        if kind in (0, 2):
            value = read_varint(next(stream))
            fields[number] = read(value) if kind else value
        else:
            (fields[number],) = struct.unpack(*(("<d", read(8)) if kind == 1 else ("<f", read(4))))
    return fields


def place_of(data):
    fields = parse(data)
    return ORIGIN.to_local(fields[1], fields[2])
