"""Draws each capture whole, beside the wavefront of its first ping."""

import math
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from pilothouse.perception.acoustics.listener import Arrival
from pilothouse.world.raw_messages import Sound

_COLUMNS_OF_PIXELS = 600
_BEFORE, _AFTER = 2e-4, 5e-4


def draw_captures(path: Path, captures: Sequence[tuple[str, Sound, list[Arrival]]]) -> None:
    figure = Figure(figsize=(12, 0.6 + 1.9 * len(captures)), layout="constrained")
    panels = figure.subplots(len(captures), 2, squeeze=False)
    for (whole, front), (title, sound, arrivals) in zip(panels, captures, strict=True):
        rate, samples = sound.sample_rate, sound.samples - sound.samples.mean(axis=1, keepdims=True)
        starts = np.arange(
            0, samples.shape[1], max(1, samples.shape[1] // _COLUMNS_OF_PIXELS, round(rate / 2e4))
        )
        whole.plot(1000 * starts / rate, np.maximum.reduceat(np.abs(samples), starts, 1).T, lw=0.8)
        whole.set_title(title if arrivals else f"{title}: no ping", loc="left", fontsize=10)
        whole.set_ylabel("peak level")
        for each in arrivals:
            whole.axvline(1000 * each.time, color="black", ls="--" if each.direction else ":", lw=1)
        first = next((each for each in arrivals if each.direction), None)
        if first is None or first.direction is None:
            front.set_axis_off()
            continue
        stop = min(samples.shape[1], round((first.time + _AFTER) * rate))
        near = np.arange(max(0, round((first.time - _BEFORE) * rate)), stop)
        front.plot(1000 * near / rate, samples[:, near].T, lw=0.8)
        front.axvline(1000 * first.time, color="black", ls="--", lw=1)
        bearing = math.degrees(first.direction.bearing)
        label = f"{first.frequency_khz:.1f} kHz from {bearing:.0f}\N{DEGREE SIGN}"
        front.set_title(label, loc="left", fontsize=10)
    channels = len(captures[0][1].samples)
    names = [f"channel {index + 1}" for index in range(channels)]
    figure.legend(panels[0, 0].lines[:channels], names, loc="outside upper right", ncols=8)
    figure.supxlabel("milliseconds", fontsize=10)
    figure.savefig(path)
