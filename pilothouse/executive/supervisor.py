"""The vehicle's modes, and which changes between them are allowed."""

from transitions.extensions.nesting import HierarchicalMachine

from pilothouse.world.events import Timeline

PHASES = ("searching", "transit", "task")
_AT_WORK = ["autonomous", "paused", "manual"]
_TRANSITIONS = [
    ("start", "idle", "autonomous"),
    ("pause", ["autonomous", "manual"], "paused"),
    ("resume", ["paused", "manual"], "autonomous"),
    ("abort", _AT_WORK, "idle"),
    ("finish", "autonomous", "idle"),
    ("manual", ["idle", *_AT_WORK], "manual"),
    ("estop", ["idle", *_AT_WORK, "killed"], "killed"),
    ("reset", "killed", "idle"),
    *((phase, "autonomous", f"autonomous_{phase}") for phase in PHASES),
]


class RefusedError(Exception):
    """A command that cannot be carried out now. Its message says why."""


class Supervisor:
    """Drive it from one thread."""

    def __init__(self, timeline: Timeline) -> None:
        self._timeline = timeline
        autonomous = {"name": "autonomous", "children": list(PHASES), "initial": "searching"}
        # With automatic transitions, to_idle() and its like would be ways out of `killed`.
        self._machine = HierarchicalMachine(
            states=["idle", autonomous, "paused", "manual", "killed"],
            transitions=[list(transition) for transition in _TRANSITIONS],
            initial="idle",
            auto_transitions=False,
        )
        self.reason = ""

    @property
    def state(self) -> str:
        """A dotted path, such as `autonomous.task`."""
        return str(self._machine.state).replace("_", ".")

    @property
    def mode(self) -> str:
        return self.state.partition(".")[0]

    def require(self, trigger: str) -> None:
        if not self._machine.may_trigger(trigger):
            hint = "; reset the e-stop first" if self.mode == "killed" else ""
            raise RefusedError(f"cannot {trigger} while {self.mode}{hint}")

    def fire(self, trigger: str, reason: str = "", *, warning: bool = False) -> None:
        self.require(trigger)
        before = self.mode
        self._machine.trigger(trigger)
        if trigger not in PHASES:
            self.reason = reason
        if self.mode != before:
            self._timeline.note("supervisor", f"{self.mode}: {reason}", warning=warning)
