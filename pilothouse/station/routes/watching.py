"""Routes that show the boat, as it is and as it was."""

from typing import Annotated, Any, cast

from fastapi import APIRouter, Query, WebSocket

from pilothouse.station import shapes
from pilothouse.station.desk import AtDesk
from pilothouse.station.view import happening, sample

router = APIRouter(prefix="/api", tags=["state"])
stream_router = APIRouter()


@router.get("/status")
async def status(desk: AtDesk) -> shapes.Status:
    return desk.status


@router.get("/tree")
async def tree(desk: AtDesk) -> shapes.LiveTree:
    view = desk.feed.now
    pairs = zip(view["tree"]["nodes"], view["nodes"].values(), strict=True)
    nodes = [shape | state for shape, state in pairs]
    return cast(shapes.LiveTree, view["tree"] | {"nodes": nodes, "blackboard": view["blackboard"]})


@router.get("/world")
async def world(desk: AtDesk) -> shapes.WorldMap:
    view = desk.feed.now
    listed = ("objects", "structures", "placards", "zones", "viewpoints")
    lists = {name: list(view[name].values()) for name in listed}
    rest = {"plan": view["plan"]["points"], "facts": view["facts"]}
    return cast(shapes.WorldMap, view["chart"] | lists | rest)


@router.get("/tasks")
async def tasks(desk: AtDesk) -> list[shapes.TaskRow]:
    """The scheduler's table: who is ready, at what value, and why not."""
    return list(desk.feed.now["tasks"].values())


@router.get("/health")
async def health(desk: AtDesk) -> dict[str, shapes.Check]:
    return desk.feed.now["health"]


@router.get("/events")
async def events(desk: AtDesk, after: Annotated[int, Query(ge=-1)] = -1) -> list[shapes.Happening]:
    """The timeline, which logs every command. The last 5,000 are kept."""
    return [happening(each) for each in desk.lookout.events.copy() if each[0] > after]


@router.get("/samples")
async def samples(desk: AtDesk) -> list[shapes.Sample]:
    """The whole run's motion, twice a second for the first hour and more thinly after that."""
    return [sample(each) for each in desk.lookout.readings.all()]


@router.get("/past")
async def past(
    desk: AtDesk, time: Annotated[float, Query(allow_inf_nan=False)]
) -> dict[str, dict[str, Any]]:
    """The stream's sections as they stood at a time, or at the nearest kept before it."""
    return desk.feed.past.at(time)


@stream_router.websocket("/api/stream")
async def stream(socket: WebSocket, desk: AtDesk) -> None:
    await desk.feed.serve(socket)
