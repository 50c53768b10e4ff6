"""What every route works with: the running boat, and the station's view of it."""

import asyncio
import time
from collections.abc import Callable
from concurrent.futures import Future
from typing import Annotated, Any, Protocol, cast

from fastapi import Depends, HTTPException
from starlette.requests import HTTPConnection

from pilothouse.drivers.judges.relay.mailbox import Mailbox
from pilothouse.executive.supervisor import RefusedError
from pilothouse.runtime.judges.client import JudgesClient
from pilothouse.runtime.live_run import LiveRun
from pilothouse.runtime.view import shapes
from pilothouse.runtime.view.changes import View
from pilothouse.runtime.view.snapshot import Snapshot, SnapshotTaker
from pilothouse.runtime.view.viewer import Viewer, happening, sample
from pilothouse.station.access import can_command
from pilothouse.station.frame_cache import FrameCache
from pilothouse.station.stream import Stream

_SECONDS_TO_ANSWER = 30.0
# A little under a step, so that a boat in real time gives a snapshot after each.
_WALL_SECONDS_BETWEEN_SNAPSHOTS = 0.08
REFUSALS: dict[int | str, dict[str, Any]] = {
    409: {"model": shapes.Problem, "description": "Refused, with the reason"},
    503: {"model": shapes.Problem, "description": "The boat did not answer, and will not obey it"},
}


class Showing(Protocol):
    """What the routes that only watch need, of a boat or of a log."""

    @property
    def stream(self) -> Stream: ...

    def events(self) -> list[shapes.Happening]: ...

    def samples(self) -> list[shapes.Sample]: ...

    def heard_from_shore(self) -> None: ...

    def start(self) -> None: ...

    def stop_soon(self) -> None: ...

    def stop(self) -> None: ...


class StationContext:
    def __init__(self, live: LiveRun, wall_clock: Callable[[], float] = time.monotonic) -> None:
        self.live = live
        self.start, self.stop_soon, self.stop = live.start, live.stop_soon, live.stop
        self.heard_from_shore = live.run.heard_from_shore
        self._wall_clock, self._snapshot_at = wall_clock, wall_clock()
        self._snapshots = SnapshotTaker(live.run)
        self.latest = self._snapshots.snapshot()
        self._worded: tuple[Snapshot | None, View] = (None, {})
        live.watchers.append(self._after_step)
        self.viewer = Viewer(live.run.scenario)
        self.viewer.checks["boat"] = lambda: shapes.Check(
            ok=not live.failure, text=live.failure or "running"
        )
        self.stream = Stream(self._view, self.heard_from_shore)
        # Checking a file takes a thread for a while, so they take turns.
        self.checking = asyncio.Lock()
        self.frame_cache, self.drawing = FrameCache(), asyncio.Lock()
        self.drive_noted_at = -float("inf")
        self.mailbox: Mailbox | None = None

    def _after_step(self, answered: bool) -> None:
        self._snapshots.follow()
        now = self._wall_clock()
        if answered or now - self._snapshot_at >= _WALL_SECONDS_BETWEEN_SNAPSHOTS:
            self._snapshot_at, self.latest = now, self._snapshots.snapshot()

    def _view(self) -> View:
        if (snapshot := self.latest) is not self._worded[0]:
            self._worded = snapshot, self.viewer.view(snapshot)
        return self._worded[1]

    def events(self) -> list[shapes.Happening]:
        return [happening(each) for each in self._snapshots.events.copy()]

    def samples(self) -> list[shapes.Sample]:
        return [sample(each) for each in self._snapshots.readings.all()]

    def watch_judges(self, client: JudgesClient) -> None:
        def check() -> shapes.Check:
            health = client.health
            state = "connected" if health.connected else health.last_error or "connecting"
            if health.connected and health.unanswered:
                state = "connected, but the judges have not started the run"
            text = f"{health.protocol}: {state}, {health.waiting} reports waiting"
            return shapes.Check(ok=health.connected and not health.unanswered, text=text)

        self.mailbox = client.mailbox
        self.viewer.checks["judges"] = check

    @property
    def status(self) -> shapes.Status:
        return cast(shapes.Status, self.stream.now["status"])

    async def outcome(
        self, answer: Future[None], seconds: float = _SECONDS_TO_ANSWER
    ) -> shapes.Status:
        """The status after the step that obeyed a request."""
        try:
            await asyncio.wait_for(asyncio.wrap_future(answer), 0 if self.live.failure else seconds)
        except RefusedError as refusal:
            raise HTTPException(409, str(refusal)) from None
        except TimeoutError:
            raise HTTPException(
                503, self.live.failure or "the boat is too busy to answer"
            ) from None
        return self.status


async def _context(connection: HTTPConnection) -> StationContext:
    """Only a request that the guard has let in comes this far."""
    context = cast(StationContext, connection.app.state.context)
    if can_command(connection.scope):
        context.heard_from_shore()
    return context


async def _sender(connection: HTTPConnection) -> str:
    return connection.client.host if connection.client else "an unknown address"


Context = Annotated[StationContext, Depends(_context)]
Shown = Annotated[Showing, Depends(_context)]
Sender = Annotated[str, Depends(_sender)]
