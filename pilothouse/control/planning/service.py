"""Runs the planner apart from the control loop, which never waits for it."""

from concurrent.futures import Future
from queue import Empty, SimpleQueue

from pilothouse.control.planning.planner import Request, plan
from pilothouse.control.planning.trajectory import Trajectory


class PlanningService:
    rate = 10.0

    def __init__(self) -> None:
        self._waiting: SimpleQueue[tuple[Request, Future[Trajectory]]] = SimpleQueue()

    def ask(self, request: Request) -> Future[Trajectory]:
        answer: Future[Trajectory] = Future()
        self._waiting.put((request, answer))
        return answer

    def step(self) -> None:
        while True:
            try:
                request, answer = self._waiting.get_nowait()
            except Empty:
                return
            if answer.set_running_or_notify_cancel():
                try:
                    answer.set_result(plan(request))
                except Exception as error:  # Whatever went wrong, the order hears of it and stops.
                    answer.set_exception(error)
