"""What every route works with: the running boat, and the station's view of it."""

import asyncio
import time
from collections.abc import Callable
from concurrent.futures import Future
from typing import Annotated, Any, Protocol, cast

from fastapi import Depends, HTTPException
from starlette.requests import HTTPConnection

from pilothouse.assembly.judges_liaison import Liaison
from pilothouse.assembly.live import LiveRun
from pilothouse.assembly.view import shapes
from pilothouse.assembly.view.changes import View
from pilothouse.assembly.view.glance import Glance, Lookout
from pilothouse.assembly.view.viewer import Viewer, happening, sample
from pilothouse.executive.supervisor import RefusedError
from pilothouse.station.feed import Feed
from pilothouse.station.gallery import Gallery

_SECONDS_TO_ANSWER = 30.0
# A little under a step, so that a boat in real time is glanced at after each.
_WALL_SECONDS_BETWEEN_GLANCES = 0.08
REFUSALS: dict[int | str, dict[str, Any]] = {
    409: {"model": shapes.Problem, "description": "Refused, with the reason"},
    503: {"model": shapes.Problem, "description": "The boat did not answer, and will not obey it"},
}


class Showing(Protocol):
    """What the routes that only watch need, of a boat or of a log."""

    @property
    def feed(self) -> Feed: ...

    def events(self) -> list[shapes.Happening]: ...

    def samples(self) -> list[shapes.Sample]: ...

    def heard_from_shore(self) -> None: ...

    def start(self) -> None: ...

    def stop_soon(self) -> None: ...

    def stop(self) -> None: ...


class Desk:
    def __init__(self, run: LiveRun, wall_clock: Callable[[], float] = time.monotonic) -> None:
        self.run = run
        self.start, self.stop_soon, self.stop = run.start, run.stop_soon, run.stop
        self.heard_from_shore = run.outing.heard_from_shore
        self._wall_clock, self._glanced_at = wall_clock, wall_clock()
        self._lookout = Lookout(run.outing)
        self.latest = self._lookout.glance()
        self._worded: tuple[Glance | None, View] = (None, {})
        run.watchers.append(self._after_step)
        self.viewer = Viewer(run.outing.scenario)
        self.viewer.checks["boat"] = lambda: shapes.Check(
            ok=not run.failure, text=run.failure or "running"
        )
        self.feed = Feed(self._view, self.heard_from_shore)
        # Checking a file takes a thread for a while, so they take turns.
        self.checking = asyncio.Lock()
        self.gallery, self.drawing = Gallery(), asyncio.Lock()
        self.drive_noted_at = -float("inf")

    def _after_step(self, answered: bool) -> None:
        self._lookout.follow()
        now = self._wall_clock()
        if answered or now - self._glanced_at >= _WALL_SECONDS_BETWEEN_GLANCES:
            self._glanced_at, self.latest = now, self._lookout.glance()

    def _view(self) -> View:
        if (glance := self.latest) is not self._worded[0]:
            self._worded = glance, self.viewer.view(glance)
        return self._worded[1]

    def events(self) -> list[shapes.Happening]:
        return [happening(each) for each in self._lookout.events.copy()]

    def samples(self) -> list[shapes.Sample]:
        return [sample(each) for each in self._lookout.readings.all()]

    def watch_judges(self, liaison: Liaison) -> None:
        def check() -> shapes.Check:
            health = liaison.health
            state = "connected" if health.connected else health.last_error or "connecting"
            text = f"{health.protocol}: {state}, {health.waiting} reports waiting"
            return shapes.Check(ok=health.connected, text=text)

        self.viewer.checks["judges"] = check

    @property
    def status(self) -> shapes.Status:
        return cast(shapes.Status, self.feed.now["status"])

    async def outcome(
        self, answer: Future[None], seconds: float = _SECONDS_TO_ANSWER
    ) -> shapes.Status:
        """The status after the step that obeyed a request."""
        try:
            await asyncio.wait_for(asyncio.wrap_future(answer), 0 if self.run.failure else seconds)
        except RefusedError as refusal:
            raise HTTPException(409, str(refusal)) from None
        except TimeoutError:
            raise HTTPException(503, self.run.failure or "the boat is too busy to answer") from None
        return self.status


async def _desk(connection: HTTPConnection) -> Desk:
    """Only a request that the guard has let in comes this far."""
    desk = cast(Desk, connection.app.state.desk)
    desk.heard_from_shore()
    return desk


async def _sender(connection: HTTPConnection) -> str:
    return connection.client.host if connection.client else "an unknown address"


AtDesk = Annotated[Desk, Depends(_desk)]
Shown = Annotated[Showing, Depends(_desk)]
Sender = Annotated[str, Depends(_sender)]
