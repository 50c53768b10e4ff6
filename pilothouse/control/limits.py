"""What the boat can do with the thrusters that it has now."""

from typing import NamedTuple

from pilothouse.control.allocation.allocator import PRIORITIES, SLIDING, Allocator, Wrench
from pilothouse.world.vessel import Boat

# Planned motion uses this much of what is possible, and leaves the rest for wind and for errors.
_CRUISE_SHARE = 0.78
_TURN_SHARE = 0.55
_BRAKE_SHARE = 0.5
_LIMPING_ROOM = 1.8
_CAMERA_SPEED_SHARE = 0.6


class Limits(NamedTuple):
    length: float
    beam: float
    # Hull clearance that the planner seeks, and the least that it accepts.
    margin: float
    least_margin: float
    turning_radius: float
    cruise_speed: float
    reverse_speed: float
    sway_speed: float
    yaw_rate: float
    acceleration: float
    braking: float
    cornering: float
    most: Wrench
    # Newtons sideways for each newton-metre of turning, where the drive cannot cancel them.
    kick: float
    # The same for each newton ahead, when the only thruster is off the centre line.
    lean: float

    @property
    def slack(self) -> float:
        """In a calm, a boat that cannot sway is content this near its station."""
        return self.length * (0.75 if self.kick else 0.125)

    @property
    def seconds_to_answer(self) -> float:
        """About how long the hull takes to settle into a turn."""
        return 0.4 + 0.3 * self.length

    @property
    def seconds_to_react(self) -> float:
        """Fixed things further ahead than this are the planner's business."""
        return 2.0 + self.cruise_speed / self.braking

    def margin_from(self, gap: float) -> float:
        """The least margin for a boat that starts this close to something, and must get away."""
        return min(self.least_margin, gap - 0.3 * abs(gap) - 0.02)

    def by_camera_alone(self) -> "Limits":
        cruise = _CAMERA_SPEED_SHARE * self.cruise_speed
        return self._replace(cruise_speed=cruise, reverse_speed=min(self.reverse_speed, cruise / 2))

    @property
    def can_sway(self) -> bool:
        return self.sway_speed > 0


def work_out_limits(boat: Boat, allocator: Allocator) -> Limits:
    dynamics, handling, length = boat.dynamics, boat.handling, boat.hull.length
    mass, sway_mass, _ = dynamics.inertia
    total = sum(thruster.max_forward for thruster in boat.thrusters)

    def most(axis: int, sign: float, priorities: Wrench) -> float:
        """The greatest effort on one axis that leaves the other weighted ones undisturbed."""
        demand, strict = [0.0] * 3, [30 * weight for weight in priorities]
        demand[axis], strict[axis] = sign * total * (length if axis == 2 else 1.0), 1.0
        return max(
            0.0, sign * allocator.wrench(allocator.best(Wrench(*demand), Wrench(*strict)))[axis]
        )

    ahead, astern = most(0, 1, SLIDING), most(0, -1, SLIDING)
    abeam = min(most(1, 1, PRIORITIES), most(1, -1, PRIORITIES))
    turning = min(most(2, 1, SLIDING), most(2, -1, SLIDING))
    # A lone thruster cannot turn the boat without also throwing it sideways.
    on_the_spot = min(most(2, 1, PRIORITIES), most(2, -1, PRIORITIES))
    turns_cleanly = on_the_spot > 0.2 * turning
    planned_turn = min(_TURN_SHARE * turning, 0.8 * on_the_spot if turns_cleanly else turning)
    lever = max((thruster.forward for thruster in boat.thrusters), key=abs) or -length / 2
    straight = allocator.wrench(allocator.best(Wrench(ahead / 2, 0.0, 0.0), SLIDING))
    clumsy = 1.0 if turns_cleanly else _LIMPING_ROOM
    top_speed = dynamics.steady_speed(0, ahead)
    slip = min(thruster.zero_thrust_speed or 1e9 for thruster in boat.thrusters)
    for _ in range(5):
        top_speed = dynamics.steady_speed(0, ahead * max(0.2, 1 - top_speed / slip))
    cruise = min(handling.cruise_speed or _CRUISE_SHARE * top_speed, 0.9 * top_speed)
    cruise = max(cruise, 0.05)
    sway_speed = dynamics.steady_speed(1, 0.6 * abeam) if abeam > 0.04 * total else 0.0
    agility = 1.5 / length**0.5  # Big thrusters do not make a hull nimbler than its size allows.
    return Limits(
        length=length,
        beam=boat.hull.beam,
        margin=clumsy * (handling.margin or 0.6 + 0.5 * length),
        least_margin=clumsy * (handling.least_margin or 0.2 + 0.07 * length),
        turning_radius=clumsy * (handling.turning_radius or length),
        cruise_speed=cruise,
        reverse_speed=max(0.05, min(cruise / 2, dynamics.steady_speed(0, astern / 2))),
        sway_speed=min(sway_speed, cruise / 2),
        yaw_rate=max(0.02, min(agility, dynamics.steady_speed(2, planned_turn))),
        acceleration=max(0.02, min(1.0, _BRAKE_SHARE * ahead / mass)),
        braking=max(0.05, min(0.8, _BRAKE_SHARE * astern / mass)),
        # A turn's sideways force comes from the hull skidding, here at about 15 degrees.
        cornering=max(
            0.1, min(0.7, dynamics.drag(1, cruise / 4) / mass * min(1.0, 2 * mass / sway_mass))
        )
        / clumsy,
        most=Wrench(ahead, abeam, turning),
        kick=0.0 if turns_cleanly else 1 / lever,
        lean=0.0 if turns_cleanly else straight.sway / max(straight.surge, 1e-6),
    )
