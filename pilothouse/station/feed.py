"""Streams the changes in the view to each client, at the pace that the client can take."""

import asyncio
import json
from contextlib import suppress
from dataclasses import dataclass
from typing import Any
from uuid import uuid4

from starlette.websockets import WebSocket, WebSocketDisconnect

from pilothouse.station.glance import Glance, Lookout
from pilothouse.station.thinning import Thinned
from pilothouse.station.view import View, Viewer

FORMAT = 1
MAX_CLIENTS = 64
_SECONDS_BETWEEN_FRAMES = 0.2
_SECONDS_TO_GIVE_UP = 20.0
# A client that acknowledges messages is never more than this many behind.
_MOST_IN_FLIGHT = 3
_SPARE_WORDS = 100
_MOST_VIEWS_KEPT = 1800
# These only grow, so a client keeps their old entries and is not told when they lapse.
_LOGS = ("samples", "events")
_TRY_AGAIN_LATER = 1013


def changes(old: View, new: View) -> dict[str, Any]:
    changed, dropped = {}, {}
    for name, section in new.items():
        was = old.get(name)
        if was is None:
            changed[name] = section
        elif was is not section:
            if fresh := {k: v for k, v in section.items() if k not in was or was[k] != v}:
                changed[name] = fresh
            if name not in _LOGS and (gone := [key for key in was if key not in section]):
                dropped[name] = gone
    return {"set": changed, "drop": dropped}


def to_json(value: Any) -> str:
    """In ASCII, as a user's text may hold half a surrogate pair, which UTF-8 cannot carry."""
    return json.dumps(value, separators=(",", ":"))


class Feed:
    """Use it only from the server's event loop."""

    def __init__(self, lookout: Lookout, viewer: Viewer) -> None:
        self._lookout = lookout
        self._viewer = viewer
        # By this a client that reconnects knows whether what it has kept is of the same run.
        self._run = uuid4().hex
        self._glance: Glance | None = None
        self._view: View = {}
        self._frame: View = {}
        self._number = 0
        # This frame's message, by the number of the frame that it is a change from.
        self._messages: dict[int, str] = {}
        self._new_frame = asyncio.Event()
        self._clients = 0
        self.past = Thinned[View](_MOST_VIEWS_KEPT, spacing=1.0)
        self.publish()

    @property
    def now(self) -> View:
        if (glance := self._lookout.latest) is not self._glance:
            self._glance, self._view = glance, self._viewer.view(glance)
        return self._view

    async def run(self) -> None:
        while True:
            await asyncio.sleep(_SECONDS_BETWEEN_FRAMES)
            self.publish()

    def publish(self) -> None:
        self._frame, self._number, self._messages = self.now, self._number + 1, {}
        lasting = {name: section for name, section in self._frame.items() if name not in _LOGS}
        self.past.add(self._frame["status"]["sim_seconds"], lasting)
        woken, self._new_frame = self._new_frame, asyncio.Event()
        woken.set()

    async def serve(self, socket: WebSocket) -> None:
        if self._clients >= MAX_CLIENTS:
            await socket.close(_TRY_AGAIN_LATER, f"the limit of {MAX_CLIENTS} clients is reached")
            return
        self._clients += 1
        client, tasks = _Client(socket), []
        try:
            await socket.accept()
            tasks = [asyncio.create_task(each) for each in (self._send(client), client.listen())]
            await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)
        finally:
            self._clients -= 1
            for task in tasks:
                task.cancel()

    async def _send(self, client: "_Client") -> None:
        """A client that has missed frames gets one message, with all that changed meanwhile."""
        sent: View = {}
        sent_number = 0
        with suppress(TimeoutError, WebSocketDisconnect, RuntimeError, OSError):
            while True:
                async with asyncio.timeout(_SECONDS_TO_GIVE_UP):
                    while sent_number == self._number or client.is_behind:
                        await self._new_frame.wait()
                    message = self._message(sent, sent_number)
                    sent, sent_number = self._frame, self._number
                    client.sent += 1
                    await client.socket.send_text(message)

    def _message(self, sent: View, sent_number: int) -> str:
        if sent_number not in self._messages:
            head = {} if sent else {"format": FORMAT, "full": True, "run": self._run}
            self._messages[sent_number] = to_json(head | changes(sent, self._frame))
        return self._messages[sent_number]


@dataclass
class _Client:
    socket: WebSocket
    sent: int = 0
    heard: int = 0
    acknowledged: int = 0

    @property
    def is_behind(self) -> bool:
        return 0 < self.acknowledged <= self.sent - _MOST_IN_FLIGHT

    async def listen(self) -> None:
        """'ack' acknowledges a message, and all else is ignored. One that babbles is let go."""
        while self.heard <= self.sent + _SPARE_WORDS:
            message = await self.socket.receive()
            if message["type"] != "websocket.receive":
                return
            self.heard += 1
            self.acknowledged += message.get("text") == "ack"
