"""The driver end of a simulated sensor."""

from collections import deque
from typing import Generic, TypeVar

Message = TypeVar("Message")

# Like a real device's buffer, it drops the oldest when nobody reads.
_CAPACITY = 50


class Mailbox(Generic[Message]):
    """The autonomy holds only these, so it has no way back to the truth."""

    def __init__(self) -> None:
        self.waiting: deque[Message] = deque(maxlen=_CAPACITY)
        self.on = True

    def post(self, message: Message) -> None:
        self.waiting.append(message)

    def read(self) -> list[Message]:
        messages = list(self.waiting)
        self.waiting.clear()
        return messages

    def switch(self, on: bool) -> None:
        self.on = on
