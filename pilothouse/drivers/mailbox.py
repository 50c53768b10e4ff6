"""Where a device or a pipeline leaves its messages, to be read as a sensor is."""

from collections import deque
from typing import Generic, TypeVar

Message = TypeVar("Message")


class Mailbox(Generic[Message]):
    """One thread may post while another reads. It drops the oldest when nobody does.

    The autonomy holds only these, so it has no way back to a simulator's truth.
    """

    def __init__(self, capacity: int = 50) -> None:
        self.waiting: deque[Message] = deque(maxlen=capacity)
        self.on = True
        self.posted = 0

    def post(self, message: Message) -> None:
        self.waiting.append(message)
        self.posted += 1

    def read(self) -> list[Message]:
        waiting = self.waiting
        return [waiting.popleft() for _ in range(len(waiting))] if waiting else []

    def switch(self, on: bool) -> None:
        self.on = on
