"""Where a pipeline leaves what it has made, to be read as a sensor is."""

from typing import Generic, TypeVar

Message = TypeVar("Message")


class Outlet(Generic[Message]):
    def __init__(self) -> None:
        self.waiting: list[Message] = []
        self.on = False

    def post(self, message: Message) -> None:
        self.waiting.append(message)

    def read(self) -> list[Message]:
        messages, self.waiting = self.waiting, []
        return messages

    def switch(self, on: bool) -> None:
        self.on = on
