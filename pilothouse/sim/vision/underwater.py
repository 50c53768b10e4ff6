"""The submarine's frames, through water that scatters light and swallows the red."""

import math
import random

import cv2
import numpy as np
from numpy.typing import NDArray

from pilothouse.sim.elements import Ring, SeabedShape, Segment
from pilothouse.sim.intersections import Triple
from pilothouse.sim.scene import Scene
from pilothouse.sim.vision.daylight import RIPPLE_SIDE, ripples
from pilothouse.sim.vision.exposure import rays_of
from pilothouse.sim.vision.paints import outline
from pilothouse.world.compiled import Floats
from pilothouse.world.geometry import Pose
from pilothouse.world.lens import lens_of
from pilothouse.world.payloads import Submarine
from pilothouse.world.raw_messages import RING_CAMERA, SEABED_CAMERA, Frame, Picture, Singles

_SEABED_DEPTH, _LEAST_ALTITUDE = 5.0, 0.5
# What is lost of blue, green and red over the boat file's visibility, as exponents.
_FADING = np.array([1.5, 1.2, 2.3])
_RING: Triple = (30, 215, 235)
_SEGMENT: Triple = (20, 130, 250)
_BOARD: Triple = (240, 240, 240)
_INK: Triple = (25, 25, 25)
_SEGMENT_SIDES, _BOARD_SIDE, _SHAPE_SIDE = (0.9, 0.16), 1.5, 0.95
_TUBE_SHARE = 0.12
_SAND_TEXELS_A_METRE = 22.0
_FRACTION_BITS = 4
_SQUARE = np.array([(1, 1), (-1, 1), (-1, -1), (1, -1)]) / 2


class UnderwaterViews:
    def __init__(self, settings: Submarine, scene: Scene, chance: random.Random) -> None:
        self._settings, self._chance = settings, chance
        self._lens = lens = lens_of(settings.cameras[0])
        draws, green = np.random.default_rng(chance.getrandbits(64)), chance.random()
        self._veil = chance.uniform(0.7, 1.2) * np.array([135 - 45 * green, 125, 35 + 25 * green])
        self._fading = _FADING * chance.uniform(0.8, 1.2) / settings.visibility
        self._rings = [(each, chance.uniform(0, math.tau)) for each in scene.of(Ring)]
        self._patches = _seabed(scene, chance)
        mottled = 1 + 0.13 * ripples(draws)[..., :1]
        self._sand = (mottled * (115, 140, 140)).clip(0, 255).astype(np.uint8)
        rays = rays_of(lens)
        self._slant: Singles = 1 / rays[::10, ::10, :1].clip(0.2)
        self._open_water: Picture = (self._veil * (1 - 0.35 * rays[..., 2:])).astype(np.uint8)
        self._grain = (
            draws.normal(8, 2.5, (2 * lens.height, lens.width, 3)).clip(0).astype(np.uint8)
        )

    def look(self, time: float, pose: Pose, depth: float, held: str | None) -> list[Frame]:
        altitude = max(_LEAST_ALTITUDE, _SEABED_DEPTH - depth)
        sounded = self._chance.gauss(altitude, 0.02)
        return [
            Frame(time, RING_CAMERA, self._grainy(self._ahead(time, pose, depth, held))),
            Frame(time, SEABED_CAMERA, self._grainy(self._below(pose, altitude)), altitude=sounded),
        ]

    def _ahead(self, time: float, pose: Pose, depth: float, held: str | None) -> Picture:
        picture, radius = self._open_water.copy(), self._settings.ring_diameter / 2
        circle = outline("circle")
        for ring, phase in self._rings:
            middle = np.array([*pose.to_body(ring.point), ring.depth - depth])
            distance = float(np.linalg.norm(middle))
            if ring.id == held or not 0.4 * radius < middle[0] < 2 * self._settings.visibility:
                continue
            # It hangs upright, and swings slowly on its line.
            facing = phase + 0.4 * math.sin(0.2 * time + phase) - pose.heading
            axes = np.array([(math.cos(facing), math.sin(facing), 0), (0, 0, 1)])
            tube = self._corners(middle + 2 * radius * (1 - _TUBE_SHARE) * circle @ axes)
            if tube is not None:
                clear = np.exp(-self._fading * distance)
                color = (clear * _RING + (1 - clear) * self._veil).tolist()
                thickness = max(1, round(2 * radius * _TUBE_SHARE * self._lens.fx / middle[0]))
                cv2.polylines(picture, [tube], True, color, thickness, cv2.LINE_AA, _FRACTION_BITS)
        return picture

    def _below(self, pose: Pose, altitude: float) -> Picture:
        lens, cos, sin = self._lens, math.cos(pose.heading), math.sin(pose.heading)
        # The top of the frame is ahead.
        turn = np.array([(-sin, -cos), (cos, -sin)]) * altitude / lens.fx * _SAND_TEXELS_A_METRE
        start = np.array(pose.point) * _SAND_TEXELS_A_METRE % RIPPLE_SIDE - turn @ (
            lens.cx,
            lens.cy,
        )
        flags, size = cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP, (lens.width, lens.height)
        bed = cv2.warpAffine(self._sand, np.c_[turn, start], size, None, flags, cv2.BORDER_WRAP)
        for places, color in self._patches:
            offsets = places - pose.point
            if np.abs(offsets[0]).max() < 3 * altitude + 2:
                forward, right = offsets @ (cos, sin), offsets @ (-sin, cos)
                corners = self._corners(np.c_[np.full(len(places), altitude), right, -forward])
                if corners is not None:
                    cv2.fillPoly(bed, [corners], color, cv2.LINE_AA, _FRACTION_BITS)
        clear = np.exp(-self._fading * altitude * self._slant)
        kept, added = (
            cv2.resize(each.astype(np.uint8), size)
            for each in (255 * clear, (1 - clear) * self._veil)
        )
        return np.asarray(cv2.add(cv2.multiply(bed, kept, scale=1 / 255), added), dtype=np.uint8)

    def _corners(self, places: Floats) -> NDArray[np.int32] | None:
        pixels = self._lens.project(places)
        return (pixels * 2**_FRACTION_BITS).astype(np.int32) if np.isfinite(pixels).all() else None

    def _grainy(self, picture: Picture) -> Picture:
        start, soft = self._chance.randrange(len(picture)), cv2.GaussianBlur(picture, (3, 3), 0.8)
        return np.asarray(cv2.add(soft, self._grain[start : start + len(picture)]), dtype=np.uint8)


def _seabed(scene: Scene, chance: random.Random) -> list[tuple[Floats, Triple]]:
    """Outlines as north and east, in the order that they are painted."""

    def laid(corners: Floats, pose: Pose) -> Floats:
        return np.array([pose.to_world(*each) for each in corners.tolist()])

    patches, segments = [], scene.of(Segment)
    for shape in scene.of(SeabedShape):
        pose = shape.point.facing(chance.uniform(0, math.tau))
        patches.append((laid(_BOARD_SIDE * _SQUARE, pose), _BOARD))
        patches.append((laid(_SHAPE_SIDE * outline(shape.shape), pose), _INK))
    for segment in segments:
        others = (each.point for each in segments if each is not segment)
        nearest = min(others, key=segment.point.distance_to, default=segment.point)
        pose = segment.point.facing(segment.point.bearing_to(nearest))
        patches.append((laid(_SQUARE * _SEGMENT_SIDES, pose), _SEGMENT))
    return patches
