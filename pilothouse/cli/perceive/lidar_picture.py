"""Draws a LiDAR recording from above, with what was found in it."""

from collections.abc import Sequence
from pathlib import Path

from matplotlib.figure import Figure
from matplotlib.patches import Circle

from pilothouse.perception.lidar.clusters import Clusters
from pilothouse.perception.lidar.placing import EAST, HEIGHT, NORTH
from pilothouse.perception.lidar.recorded import Found
from pilothouse.world.findings import Structure
from pilothouse.world.messages import UNKNOWN


def draw(
    path: Path,
    title: str,
    turn: Clusters,
    objects: Sequence[Found],
    structures: Sequence[Structure],
) -> None:
    figure = Figure(figsize=(11, 10), layout="constrained")
    axes = figure.add_subplot(aspect="equal", xlabel="right (m)", ylabel="forward (m)")
    axes.set_title(title, parse_math=False)
    water, kept = turn.returns[turn.labels < 0], turn.returns[turn.labels >= 0]
    axes.scatter(water[:, EAST], water[:, NORTH], 1, "lightgray", label="taken for water")
    dots = axes.scatter(kept[:, EAST], kept[:, NORTH], 1, kept[:, HEIGHT], vmin=0, vmax=4)
    figure.colorbar(dots, label="height (m)", shrink=0.6)
    for index, each in enumerate(structures):
        north, east = zip(*each.outline, strict=True)
        label = None if index else "structure"
        axes.fill(east, north, facecolor="#b5651d30", edgecolor="#b5651d", lw=0.8, label=label)
    for number, found in enumerate(objects, start=1):
        middle, label = (found.place.east, found.place.north), "object" if number == 1 else None
        axes.add_patch(Circle(middle, max(0.2, found.radius), fill=False, color="red", label=label))
        text = str(number) if found.kind == UNKNOWN else f"{number} {found.kind}"
        axes.annotate(text, middle, (4, 4), textcoords="offset points", fontsize=7)
    axes.plot(0, 0, "k^", label="scanner")
    axes.legend(loc="upper right")
    figure.savefig(path, dpi=110)
