"""The general leaves of the task trees. The names here are public, for skills and ready checks."""

from pilothouse.skills.acoustics.hearing import Hearing
from pilothouse.skills.gates.gate import Gate, GateRules, gates_behind
from pilothouse.skills.gates.opening import find_opening, marked_start_missed
from pilothouse.skills.list_decorator import ListDecorator
from pilothouse.skills.looking.labels import (
    candidates,
    choose,
    label_evidence,
    needs_a_look,
    next_to_inspect,
)
from pilothouse.skills.looking.looked import close_looks, has_looked
from pilothouse.skills.motion.base import OrderSkill
from pilothouse.skills.motion.circle_round import usual_radius
from pilothouse.skills.motion.open_water import nearest_open_water
from pilothouse.skills.neighbours import Neighbours
from pilothouse.skills.reporting import ReportSkill
from pilothouse.skills.signs.bays import usable_bays

__all__ = [
    "Gate",
    "GateRules",
    "Hearing",
    "ListDecorator",
    "Neighbours",
    "OrderSkill",
    "ReportSkill",
    "candidates",
    "choose",
    "close_looks",
    "find_opening",
    "gates_behind",
    "has_looked",
    "label_evidence",
    "marked_start_missed",
    "nearest_open_water",
    "needs_a_look",
    "next_to_inspect",
    "usable_bays",
    "usual_radius",
]
