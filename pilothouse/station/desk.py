"""What every route works with: the running boat, and the station's view of it."""

import asyncio
from concurrent.futures import Future
from typing import Annotated, Any, cast

from fastapi import Depends, HTTPException
from starlette.requests import HTTPConnection

from pilothouse.assembly.judges_liaison import Liaison
from pilothouse.assembly.live import LiveRun
from pilothouse.executive.supervisor import RefusedError
from pilothouse.station import shapes
from pilothouse.station.feed import Feed
from pilothouse.station.gallery import Gallery
from pilothouse.station.glance import Lookout
from pilothouse.station.view import Viewer

_SECONDS_TO_ANSWER = 30.0
REFUSALS: dict[int | str, dict[str, Any]] = {
    409: {"model": shapes.Problem, "description": "Refused, with the reason"},
    503: {"model": shapes.Problem, "description": "The boat did not answer, and will not obey it"},
}


class Desk:
    def __init__(self, run: LiveRun) -> None:
        self.run = run
        self.lookout = Lookout(run)
        self.viewer = Viewer(run.simulation.scenario)
        self.viewer.checks["boat"] = lambda: shapes.Check(
            ok=not run.failure, text=run.failure or "running"
        )
        self.feed = Feed(self.lookout, self.viewer)
        # Checking a file takes a thread for a while, so they take turns.
        self.checking = asyncio.Lock()
        self.gallery, self.drawing = Gallery(), asyncio.Lock()
        self.drive_noted_at = -float("inf")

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
    return cast(Desk, connection.app.state.desk)


async def _sender(connection: HTTPConnection) -> str:
    return connection.client.host if connection.client else "an unknown address"


AtDesk = Annotated[Desk, Depends(_desk)]
Sender = Annotated[str, Depends(_sender)]
