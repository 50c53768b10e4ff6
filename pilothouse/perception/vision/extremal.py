"""The boxes of a picture's connected regions, at every threshold, in one pass.

OpenCV's MSER lists every pixel of every region, which takes many times longer on a whole frame.
"""

import numpy as np
from numpy.typing import NDArray

from pilothouse.world.compiled import Floats, compiled, innermost
from pilothouse.world.raw_messages import Picture

_LEVEL_STEP = 12
_LEVELS = 255 // _LEVEL_STEP + 1
_LEAST_FILL, _MOST_SLIMNESS, _MOST_OF_THE_PICTURE = 0.28, 6.0, 0.85
_MOST_REGIONS = 20_000
_LEFT, _TOP, _RIGHT, _BOTTOM, _AREA, _LISTED_AT = range(6)


@compiled
def extremal_regions(channel: Picture, least_side: int) -> Floats:
    """Rows of left, top, right and bottom, for those that are compact enough to be a sign."""
    height, width = channel.shape
    # A border that is never flooded saves checking for the edge.
    stride, starts = width + 2, np.zeros(_LEVELS + 1, dtype=np.int32)
    for value in channel.ravel():
        starts[(255 - value) // _LEVEL_STEP + 1] += 1
    starts = np.cumsum(starts).astype(np.int32)
    order, filled = np.empty(channel.size, dtype=np.int32), starts.copy()
    for y in range(height):
        for x in range(width):
            level = (255 - channel[y, x]) // _LEVEL_STEP
            order[filled[level]] = (y + 1) * stride + x + 1
            filled[level] += 1
    owners = np.full(stride * (height + 2), -1, dtype=np.int32)
    parents = np.empty(channel.size, dtype=np.int32)
    regions = np.empty((channel.size, 6), dtype=np.int32)
    touched, found = np.empty(channel.size, dtype=np.int32), np.empty((_MOST_REGIONS, 4))
    count = listed = 0
    for level in range(_LEVELS - 1):
        changed = 0
        for index in range(starts[level], starts[level + 1]):
            pixel, own = order[index], -1
            for beside in (pixel - 1, pixel + 1, pixel - stride, pixel + stride):
                if owners[beside] >= 0 and owners[beside] != own:
                    own = _join(parents, regions, own, _root(parents, owners[beside]))
            y, x = divmod(pixel - stride - 1, stride)
            if own < 0:
                own, parents[count] = count, count
                regions[own] = (x, y, x + 1, y + 1, 0, -1)
                count += 1
            owners[pixel] = own
            _cover(regions, own, x, y, x + 1, y + 1, 1)
            if regions[own, _LISTED_AT] != level:
                regions[own, _LISTED_AT], touched[changed] = level, own
                changed += 1
        for own in touched[:changed]:
            across = regions[own, _RIGHT] - regions[own, _LEFT]
            down = regions[own, _BOTTOM] - regions[own, _TOP]
            if (
                parents[own] == own
                and listed < _MOST_REGIONS
                and least_side <= max(across, down) < _MOST_SLIMNESS * min(across, down)
                and _LEAST_FILL * across * down < regions[own, _AREA]
                and across * down < _MOST_OF_THE_PICTURE * channel.size
            ):
                found[listed] = regions[own, :4]
                listed += 1
    return found[:listed].copy()


@innermost
def _root(parents: NDArray[np.int32], region: int) -> int:
    while parents[region] != region:
        parents[region] = parents[parents[region]]
        region = parents[region]
    return region


@innermost
def _join(parents: NDArray[np.int32], regions: NDArray[np.int32], one: int, other: int) -> int:
    if one < 0 or one == other:
        return other
    if regions[one, _AREA] < regions[other, _AREA]:
        one, other = other, one
    parents[other] = one
    left, top = regions[other, _LEFT], regions[other, _TOP]
    right, bottom = regions[other, _RIGHT], regions[other, _BOTTOM]
    _cover(regions, one, left, top, right, bottom, regions[other, _AREA])
    return one


@innermost
def _cover(
    regions: NDArray[np.int32], row: int, left: int, top: int, right: int, bottom: int, area: int
) -> None:
    regions[row, _LEFT] = min(regions[row, _LEFT], left)
    regions[row, _TOP] = min(regions[row, _TOP], top)
    regions[row, _RIGHT] = max(regions[row, _RIGHT], right)
    regions[row, _BOTTOM] = max(regions[row, _BOTTOM], bottom)
    regions[row, _AREA] += area
