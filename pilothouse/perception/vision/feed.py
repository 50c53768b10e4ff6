"""Makes raw frames look, to the map, like cameras that give colours, symbols and sightings."""

import math
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple, TypeVar

import cv2
import numpy as np

from pilothouse.drivers.interfaces import Sensor
from pilothouse.drivers.mailbox import Mailbox
from pilothouse.perception.pipeline_input import PipelineInput
from pilothouse.perception.plugin_services import PluginServices
from pilothouse.perception.vision import boards, mapped, submarine_camera
from pilothouse.perception.vision.boxes import Found
from pilothouse.perception.vision.buoys import BuoyColors
from pilothouse.perception.vision.color_table import load_table
from pilothouse.perception.vision.lookout import Lookout
from pilothouse.perception.vision.networks import OFF, Networks
from pilothouse.perception.vision.symbols import propose
from pilothouse.perception.vision.viewpoint import Viewpoint
from pilothouse.world.beliefs import MappedObject
from pilothouse.world.compiled import Floats
from pilothouse.world.geometry import Pose
from pilothouse.world.kinds import LIGHT_TOWER
from pilothouse.world.messages import (
    COLOR_SERVICE,
    DARK,
    LOOKOUT,
    PANEL_SERVICE,
    SYMBOL_SERVICE,
    UNKNOWN,
    ColorFrame,
    ColorReading,
    SightingFrame,
    SymbolFrame,
)
from pilothouse.world.payload_messages import HoleReading, UnderwaterFrame
from pilothouse.world.raw_messages import RING_CAMERA, SEABED_CAMERA, TURRET_CAMERA, Frame
from pilothouse.world.vessel import Boat

# A panel, a hole and a ring are read in every frame, and the rest this often.
_SLOW_SECONDS = 0.2
# Keeping a lookout costs most, so cameras that face further aside do it half as often.
_AHEAD_DEG = 45.0
# A colour that is this sure is checked only once in so many readings.
_SETTLED, _READINGS_BETWEEN_CHECKS = 0.9, 5

Reading = TypeVar("Reading")


class Seen(NamedTuple):
    frame: Frame
    found: list[Found]


class VisionFeed:
    def __init__(
        self, boat: Boat, frames: Sensor[Frame], plugins: PluginServices | None = None
    ) -> None:
        # Its threads gain nothing on pictures this small, and would crowd the control loop.
        cv2.setNumThreads(0)
        settings = boat.sensors.vision
        self._frames, self._submarine = frames, boat.payloads.submarine
        self._cameras = {each.name: each for each in boat.all_cameras}
        self._networks = Networks(settings.networks)
        self._networks.load_all()
        self.table = load_table(settings.color_table)
        self._colors = BuoyColors(self._networks, self.table)
        self._lookout = Lookout(self._colors, settings.buoy_scale)
        self._read_at = dict.fromkeys(self._cameras, -math.inf)
        self._colors_read, self._panels = Mailbox[ColorFrame](), Mailbox[ColorFrame]()
        self._symbols, self._sightings = Mailbox[SymbolFrame](), Mailbox[SightingFrame]()
        self._holes, self._underwater = Mailbox[HoleReading](), Mailbox[UnderwaterFrame]()
        self.outlets: dict[str, Mailbox[Any]] = {
            "camera": self._colors_read,
            "panels": self._panels,
            "symbols": self._symbols,
            "lookout": self._sightings,
            "holes": self._holes,
            "underwater": self._underwater,
        }
        self._plugins = plugins
        if plugins:
            self.outlets["service_outputs"] = plugins.outputs
        # For each camera, its last frame and what was found in it. Any thread may read it.
        self.latest: dict[str, Seen] = {}

    def warm_up(self) -> None:
        """Loads or compiles what would otherwise hold up the first frame that is read."""
        for seen in self.latest.values():
            propose(seen.frame.pixels[:32, :32], 1)
            Viewpoint(self._cameras[seen.frame.camera], seen.frame, np.zeros(6)).to_pixels(
                np.ones((1, 3))
            )

    def step(
        self, pipeline_input: PipelineInput, deck_at: Callable[[float], Floats], returns: Floats
    ) -> None:
        """Only a camera's newest frame is read. `returns` start with north, east and height."""
        pose = pipeline_input.pose
        for name, frame in {each.camera: each for each in self._frames.read()}.items():
            if name not in self._cameras:
                continue
            abeam = (
                LOOKOUT in pipeline_input.services and self._cameras[name].off_bow_deg > _AHEAD_DEG
            )
            if due := frame.time - self._read_at[name] >= _SLOW_SECONDS * (1 + abeam) - 1e-6:
                self._read_at[name] = frame.time
            found: list[Found] = []
            if name in (RING_CAMERA, SEABED_CAMERA):
                self._look_under(frame, due, found)
            elif pose and name == TURRET_CAMERA:
                self._aim(
                    Viewpoint(self._cameras[name], frame, deck_at(frame.time)),
                    frame.time,
                    pose,
                    pipeline_input,
                    found,
                )
            elif pose and (due or PANEL_SERVICE in pipeline_input.services):
                view = Viewpoint(self._cameras[name], frame, deck_at(frame.time))
                self._watch_towers(view, frame.time, pose, pipeline_input, found)
                if due:
                    self._look_round(view, frame.time, pose, pipeline_input, returns, found)
            if self._plugins and name not in (RING_CAMERA, SEABED_CAMERA) and pose:
                view = Viewpoint(self._cameras[name], frame, deck_at(frame.time))
                self._plugins.take_frame(frame, view, pipeline_input)
            if due:
                self.latest = self.latest | {name: Seen(frame, found)}

    def _look_round(
        self,
        view: Viewpoint,
        time: float,
        pose: Pose,
        pipeline_input: PipelineInput,
        returns: Floats,
        found: list[Found],
    ) -> None:
        if LOOKOUT in pipeline_input.services:
            sightings = _noted(self._lookout.scan(view, pose), found)
            self._sightings.post(SightingFrame(time, view.camera.name, sightings))
        elif COLOR_SERVICE in pipeline_input.services:
            self._colors_read.post(
                ColorFrame(time, self._read_colors(view, time, pose, pipeline_input, found))
            )
        if SYMBOL_SERVICE in pipeline_input.services:
            tall = returns[returns[:, 2] > boards.LOWEST_RETURN, :2]
            read = boards.read_placards(self._networks.symbol, view, tall, pose)
            self._symbols.post(SymbolFrame(time, _noted(read, found)))

    def _read_colors(
        self,
        view: Viewpoint,
        time: float,
        pose: Pose,
        pipeline_input: PipelineInput,
        found: list[Found],
    ) -> tuple[ColorReading, ...]:
        reach, turn = view.camera.range, round(time / _SLOW_SECONDS)
        near = [
            each for each in pipeline_input.objects if math.dist(each.point, view.point) < reach
        ]
        settled = {
            each.id
            for each in near
            if each.color_confidence > _SETTLED
            and (turn + each.id) % _READINGS_BETWEEN_CHECKS
            and not (each.from_afar and math.dist(each.point, view.point) < reach / 3)
        }
        read = mapped.read_colors(self._colors, view, near, settled)
        found += [each for each, _ in read]
        fresh = ((each, of) for each, of in read if of.id not in settled and each.label != UNKNOWN)
        return tuple(_reading(each, of, pose) for each, of in fresh)

    def _watch_towers(
        self,
        view: Viewpoint,
        time: float,
        pose: Pose,
        pipeline_input: PipelineInput,
        found: list[Found],
    ) -> None:
        towers = (each for each in pipeline_input.objects if each.kind == LIGHT_TOWER)
        for tower in towers if PANEL_SERVICE in pipeline_input.services else ():
            panel = mapped.read_panel(self._networks.panel, view, tower)
            # Where two cameras overlap, the one that can read it is believed.
            if panel and not (panel.label == UNKNOWN and self._panels.waiting):
                found.append(panel)
                self._panels.post(ColorFrame(time, (_reading(panel, tower, pose),)))

    def _aim(
        self,
        view: Viewpoint,
        time: float,
        pose: Pose,
        pipeline_input: PipelineInput,
        found: list[Found],
    ) -> None:
        for placard in pipeline_input.placards:
            self._holes.waiting += _noted(boards.read_holes(view, placard, time, pose), found)

    def _look_under(self, frame: Frame, due: bool, found: list[Found]) -> None:
        settings, view = self._submarine, Viewpoint(self._cameras[frame.camera], frame, np.zeros(6))
        if settings and frame.camera == RING_CAMERA:
            rings = _noted(submarine_camera.read_rings(view, settings), found)
            self._underwater.post(UnderwaterFrame(frame.time, rings, ()))
        elif settings and due and frame.altitude:
            read = submarine_camera.read_seabed(
                self._networks.symbol, view, frame.altitude, settings
            )
            self._underwater.post(
                UnderwaterFrame(frame.time, (), _noted(read, found), _SLOW_SECONDS)
            )


def _noted(pairs: Iterable[tuple[Found, Reading]], found: list[Found]) -> tuple[Reading, ...]:
    """The readings. What was found in the frame is added to `found`."""
    listed = list(pairs)
    found += [each for each, _ in listed]
    return tuple(reading for _, reading in listed)


def _reading(found: Found, of: MappedObject, pose: Pose) -> ColorReading:
    color = DARK if found.label == OFF else found.label
    return ColorReading(*pose.to_body(of.point), color, found.confidence)
