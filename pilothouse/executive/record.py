"""How a task has gone so far, over all its attempts."""

import math
from dataclasses import asdict, dataclass, field, replace
from enum import StrEnum
from typing import Any

from pilothouse.executive.serialization import decode, encode, encode_each
from pilothouse.world.geometry import Line
from pilothouse.world.stored import restored


class Outcome(StrEnum):
    PENDING = "pending"
    DONE = "done"
    FAILED = "failed"
    SKIPPED = "skipped"


@dataclass
class Record:
    outcome: Outcome = Outcome.PENDING
    reason: str = ""
    failures: int = 0
    drops: int = 0
    retry_at: float = 0.0
    # The points that the tree says it has earned, if it has said.
    claimed: float | None = None
    # Each fallback used, by its reason, with the share of the points that it leaves.
    fallbacks: dict[str, float] = field(default_factory=dict)
    notes: dict[str, Any] = field(default_factory=dict)
    objects: list[int] = field(default_factory=list)
    # How often the tree has asked to come back later, and whether it has yet to.
    returns: int = 0
    put_off: bool = False
    # Objects on which an attempt has failed, and those that the tree has found to be look-alikes.
    tried: list[int] = field(default_factory=list)
    ruled_out: list[int] = field(default_factory=list)
    # Lines that the boat keeps off for the rest of the mission.
    closed: list[Line] = field(default_factory=list)

    @property
    def pending(self) -> bool:
        return self.outcome is Outcome.PENDING

    @property
    def expected_score(self) -> float:
        return (self.claimed or 0.0) * math.prod(self.fallbacks.values())

    def start_afresh(self) -> None:
        """What an earlier visit expected stands until this one claims otherwise."""
        if self.put_off:
            self.claimed, self.fallbacks, self.put_off = self.expected_score, {}, False

    def save(self) -> dict[str, Any]:
        notes = [[encode(key), value] for key, value in encode_each(self.notes).items()]
        return asdict(replace(self, notes={})) | {"notes": {"dict": notes}}

    @classmethod
    def restore(cls, saved: dict[str, Any]) -> "Record":
        record = restored(cls, saved | {"notes": {}})
        record.notes = dict(decode(saved["notes"]))
        return record
