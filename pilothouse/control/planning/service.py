"""Runs the planner apart from the control loop, which never waits for it."""

from collections import deque
from concurrent.futures import Executor, Future

from pilothouse.control.planning.planner import Request, plan
from pilothouse.control.planning.trajectory import Trajectory


class PlanningService:
    """Answers are given only in `step`, so a log can say in which step each came.

    Without a worker, they are also worked out there.
    """

    rate = 10.0

    def __init__(self, worker: Executor | None = None) -> None:
        self._worker = worker
        self._waiting: deque[tuple[Request, Future[Trajectory] | None, Future[Trajectory]]]
        self._waiting = deque()
        # A replay leaves as many unanswered as the boat's worker had not finished.
        self.held_back = 0
        self.unanswered = 0

    def ask(self, request: Request) -> Future[Trajectory]:
        answer: Future[Trajectory] = Future()
        work = self._worker.submit(plan, request) if self._worker else None
        self._waiting.append((request, work, answer))
        return answer

    def step(self) -> None:
        while len(self._waiting) > self.held_back:
            request, work, answer = self._waiting[0]
            if work and not work.done():
                break
            self._waiting.popleft()
            try:
                answer.set_result(work.result() if work else plan(request))
            except Exception as error:  # Whatever went wrong, the order hears of it and stops.
                answer.set_exception(error)
        self.unanswered = len(self._waiting)
