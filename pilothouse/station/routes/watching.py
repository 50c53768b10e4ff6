"""Routes that show the boat, as it is and as it was."""

from typing import Annotated, Any, cast

from fastapi import APIRouter, Query, WebSocket

from pilothouse.assembly.view import shapes
from pilothouse.station.desk import Shown

router = APIRouter(prefix="/api", tags=["state"])
stream_router = APIRouter()


@router.get("/status")
async def status(desk: Shown) -> shapes.Status:
    return cast(shapes.Status, desk.feed.now["status"])


@router.get("/tree")
async def tree(desk: Shown) -> shapes.LiveTree:
    view = desk.feed.now
    pairs = zip(view["tree"]["nodes"], view["nodes"].values(), strict=True)
    nodes = [shape | state for shape, state in pairs]
    return cast(shapes.LiveTree, view["tree"] | {"nodes": nodes, "blackboard": view["blackboard"]})


@router.get("/world")
async def world(desk: Shown) -> shapes.WorldMap:
    view = desk.feed.now
    listed = ("objects", "structures", "placards", "zones", "viewpoints")
    lists = {name: list(view[name].values()) for name in listed}
    rest = {"plan": view["plan"]["points"], "facts": view["facts"]}
    return cast(shapes.WorldMap, view["chart"] | lists | rest)


@router.get("/tasks")
async def tasks(desk: Shown) -> list[shapes.TaskRow]:
    """The scheduler's table: who is ready, at what value, and why not."""
    return list(desk.feed.now["tasks"].values())


@router.get("/health")
async def health(desk: Shown) -> dict[str, shapes.Check]:
    return desk.feed.now["health"]


@router.get("/events")
async def events(desk: Shown, after: Annotated[int, Query(ge=-1)] = -1) -> list[shapes.Happening]:
    """The timeline, which logs every command. The last 5,000 are kept."""
    return [each for each in desk.events() if each["number"] > after]


@router.get("/samples")
async def samples(desk: Shown) -> list[shapes.Sample]:
    """The whole run's motion, twice a second for the first hour and more thinly after that."""
    return desk.samples()


@router.get("/past")
async def past(
    desk: Shown, time: Annotated[float, Query(allow_inf_nan=False)]
) -> dict[str, dict[str, Any]]:
    """The stream's sections as they stood at a time, or at the nearest kept before it."""
    return desk.feed.past.at(time)


@stream_router.websocket("/api/stream")
async def stream(socket: WebSocket, desk: Shown) -> None:
    await desk.feed.serve(socket)
