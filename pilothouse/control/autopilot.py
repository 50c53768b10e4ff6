"""The control loop: order, guidance, avoidance, velocity loops, allocation, thrusters."""

import math
from collections.abc import Sequence

from pilothouse.control.allocation.allocator import PRIORITIES, SLIDING, Allocator, Wrench
from pilothouse.control.allocation.failures import FailureMonitor
from pilothouse.control.avoidance import Avoidance, without_the_gate
from pilothouse.control.berth_exit import BerthExit
from pilothouse.control.collision_monitor import CollisionMonitor
from pilothouse.control.drive_response import DriveResponse
from pilothouse.control.guidance.base import Guidance, GuidanceContext, Intent
from pilothouse.control.guidance.choose import guidance_for, why_impossible
from pilothouse.control.guidance.passage import Passage
from pilothouse.control.hazards import HazardWatch
from pilothouse.control.limits import work_out_limits
from pilothouse.control.order_stack import OrderStack
from pilothouse.control.pid import SURGE, YAW, Loop, Setpoint, VelocityController
from pilothouse.control.planning.service import PlanningService
from pilothouse.control.prediction import Predictor
from pilothouse.control.rollout_model import RolloutModel
from pilothouse.control.tracking import Tracker
from pilothouse.drivers.interfaces import Commanded
from pilothouse.world.beliefs import Capability, World, WorldModel
from pilothouse.world.compiled import Floats
from pilothouse.world.events import Timeline
from pilothouse.world.geometry import Line
from pilothouse.world.messages import ThrusterState, Velocity
from pilothouse.world.orders import (
    Handle,
    Order,
    Progress,
    StationKeep,
    Stop,
    Throttle,
    VoteWeights,
)
from pilothouse.world.vessel import Boat

_DODGES_NOTED_EVERY = 10.0
# The predictor makes up for a delay only as far as the model is right, so the loops allow for some.
_UNPREDICTED = 0.4
GAINS = ("surge", "sway", "heading", "tracking")


class Autopilot:
    """The `Helm` for the orders that move the boat."""

    rate = 10.0

    def __init__(
        self,
        boat: Boat,
        thrusters: DriveResponse,
        model: WorldModel,
        planner: PlanningService,
        timeline: Timeline,
        velocity_output: Commanded[Velocity] | None = None,
    ) -> None:
        self._boat = boat
        self._thrusters = thrusters
        self._velocity_output = velocity_output
        self._model = model
        self._timeline = timeline
        self._allocator = Allocator(boat)
        self._monitor, self._watches_thrust = FailureMonitor(boat), boat.reports_thrust
        limits = work_out_limits(boat, self._allocator)
        self._controller = VelocityController(boat, limits, self._loop_delay)
        tracker = Tracker(boat.dynamics, limits, self._controller.bandwidth)
        self._avoidance = Avoidance(boat.dynamics, tracker, self._controller.turn_gain)
        self._hazards, self._rollout_model = HazardWatch(), RolloutModel(boat)
        self._rollout_model.allow_for(self._allocator.bounds)
        self._predictor = Predictor(self._rollout_model, 1 / self.rate)
        self._collision_monitor, self._berth_exit = (
            CollisionMonitor(self._rollout_model),
            BerthExit(self._rollout_model),
        )
        self.context = GuidanceContext(tracker, planner)
        self._orders = OrderStack()
        self._anchor: Handle | None = None
        self._guidance: dict[Handle, Guidance] = {}
        self._active: Handle | None = None
        self._armed = self._half_blind = False
        self._zones = model.now.area.zones
        self._dodged_at: dict[str, float] = {}
        self.command = self.feedback = thrusters.feedback()
        # What guidance intends, and what is asked of the velocity loops after avoidance.
        self.intent: Intent | None = None
        self.setpoint: Setpoint | None = None
        self._allow_for_latency()
        self._publish_capability()

    def give(self, order: Order, weights: VoteWeights | None = None) -> Handle:
        handle = Handle(order, weights)
        if reason := why_impossible(order, self._boat):
            handle.progress, handle.reason = Progress.FAILED, reason
        else:
            self._orders.add(handle)
        return handle

    def arm(self, armed: bool) -> None:
        self._armed = armed

    def keep_clear(self, lines: Sequence[Line]) -> None:
        self.context.keep_clear = tuple(lines)

    @property
    def _tunable(self) -> dict[str, Loop | Tracker]:
        loops: list[Loop | Tracker] = [*self._controller.loops, self.context.tracker]
        return dict(zip(GAINS, loops, strict=True))

    @property
    def gains(self) -> dict[str, float]:
        """Each loop's gain, as a multiple of what the boat's model gives."""
        return {name: loop.stiffness for name, loop in self._tunable.items()}

    def tune(self, gain: str, multiple: float) -> None:
        self._tunable[gain].stiffness = multiple
        self._avoidance.turn_gain = self._controller.turn_gain

    def anchor(self, held: bool) -> None:
        """While held, the boat keeps its place whatever it is ordered, except by a pilot."""
        if held and self._anchor is None:
            self._anchor = Handle(StationKeep())
        elif not held and self._anchor:
            self._guidance.pop(self._anchor, None)
            self._anchor = None

    def step(self) -> None:
        dt = 1 / self.rate
        feedback = self.feedback = self._thrusters.feedback()
        # While the drive is stopped, or is someone else's, its thrust owes nothing to our commands.
        obeyed = all(each.severity == "hold" for each in self._model.now.alarms)
        due = self._thrusters.due
        if self._watches_thrust and self._monitor.watch(due, feedback, dt, obeyed=obeyed):
            self._change_mode()
        if self._thrusters.latency != self._latency:
            self._change_latency()
        if self._model.now.by_camera_alone != self._half_blind:
            self._change_sight(not self._half_blind)
        world = self._model.now
        self._notice_lifted_zones(world)
        self.context.tracker.observe(world, self._side_thrust(feedback), dt)
        handle, self.intent, self.setpoint = self._newest_order(), None, None
        if handle is None or isinstance(handle.order, Stop | Throttle):
            self._berth_exit.give_up()
        if handle is None or isinstance(handle.order, Stop):
            if handle:
                handle.progress = Progress.ARRIVED
            self._controller.reset(world.motion)
            self._allocator.rest()
            self.context.sailing = None
            self.command = ThrusterState(world.time, (0.0,) * len(feedback.thrust), feedback.angles)
        else:
            self.command = self._monitor.with_probes(self._drive(handle, world, feedback, dt))
        self._thrusters.command(self.command)
        self._predictor.note(self.command)
        if self._velocity_output:
            self._velocity_output.command(Velocity(world.time, *self._velocity_for(handle)))

    def _velocity_for(self, handle: Handle | None) -> tuple[float, float]:
        if handle and isinstance(throttle := handle.order, Throttle):
            most, steady = self.context.limits.most, self._boat.dynamics.steady_speed
            return steady(SURGE, throttle.surge * most.surge), steady(YAW, throttle.yaw * most.yaw)
        loops = self._controller.loops
        return (loops[SURGE].target, loops[YAW].target) if self.setpoint else (0.0, 0.0)

    def _notice_lifted_zones(self, world: World) -> None:
        """A detour round one is no longer needed."""
        zones, self._zones = self._zones, world.area.zones
        lifted = zones is not self._zones and not set(zones) <= set(self._zones)
        for guidance in self._guidance.values() if lifted else ():
            if isinstance(guidance, Passage):
                guidance.replan()

    @staticmethod
    def _side_thrust(feedback: ThrusterState) -> float:
        return sum(
            thrust * math.sin(angle)
            for thrust, angle in zip(feedback.thrust, feedback.angles, strict=True)
        )

    def _newest_order(self) -> Handle | None:
        for handle in self._orders.clear_released():
            self._guidance.pop(handle, None)
        newest = self._orders.newest if self._armed else None
        if self._anchor and newest and not isinstance(newest.order, Throttle | Stop):
            newest = self._anchor
        if newest is not self._active and newest in self._guidance:
            self._guidance[newest].interrupted()
        self._active = newest
        return newest

    def _drive(
        self, handle: Handle, world: World, feedback: ThrusterState, dt: float
    ) -> ThrusterState:
        limits, motion = self.context.limits, world.motion
        if isinstance(throttle := handle.order, Throttle):
            self._controller.reset(motion)
            self.context.sailing, handle.progress = None, Progress.ARRIVED
            shares = (throttle.surge, throttle.sway, throttle.yaw)
            efforts = (share * most for share, most in zip(shares, limits.most, strict=True))
            return self._allocate(Wrench(*efforts), world, feedback.angles, dt)
        hazards, push = self._hazards.near(world, limits), self.context.tracker.gust
        current = self.context.tracker.current(motion.heading)
        if not self._velocity_output and (
            out := self._berth_exit.steer(feedback, world, hazards.mapped, limits, current, dt)
        ):
            # The order begins afresh from open water.
            self._guidance.pop(handle, None)
            self._controller.reset(motion)
            self.context.sailing = None
            self._note_dodge(world, "working clear of")
            return out
        soon, angles = self._predictor.ahead(world, feedback)
        setpoint = self.setpoint = self._steer(handle, soon, hazards.rows, dt)
        demand = self._controller.demand(setpoint, soon.motion, world.push, limits, dt)
        command = self._allocate(demand, world, angles, dt)
        if self._velocity_output:
            return command
        command = self._collision_monitor.check(
            command, feedback, world, hazards.mapped, limits, push
        )
        if self._collision_monitor.acting:
            self._note_dodge(world, "fending off")
        return command

    def _allocate(
        self, demand: Wrench, world: World, angles: tuple[float, ...], dt: float
    ) -> ThrusterState:
        priorities = PRIORITIES if self.context.limits.can_sway else SLIDING
        allocation = self._allocator.allocate(demand, priorities, angles, world.motion, dt)
        self._controller.unwind(demand, allocation.reachable, dt)
        return ThrusterState(world.time, allocation.thrust, allocation.angles)

    def _steer(self, handle: Handle, world: World, hazards: Floats, dt: float) -> Setpoint:
        if handle not in self._guidance:
            self._guidance[handle] = guidance_for(handle, self.context, self._boat, world)
        self.context.sailing = None
        intent = self.intent = self._guidance[handle].step(world, dt)
        if not intent.may_dodge:
            return intent.setpoint
        if intent.straight and not self._velocity_output:
            hazards = without_the_gate(hazards, intent.straight, self.context.limits)
        weights = handle.weights or VoteWeights()
        dodge = self._avoidance.overrule(
            world, hazards, intent.limits, intent.leader, weights, intent.channel
        )
        if dodge is None:
            return self._avoidance.swing_gently(intent.setpoint, world, hazards, intent.limits)
        self._note_dodge(world, "avoiding")
        course, speed = dodge
        # The votes were cast on a forecast that steers by the bow, so the boat does the same.
        sway = 0.0 if speed == 0 and intent.limits.can_sway else None
        setpoint = self.context.tracker.slowed_to_turn(Setpoint(speed, sway, course), world.motion)
        return self._avoidance.swing_gently(setpoint, world, hazards, intent.limits)

    def _note_dodge(self, world: World, doing: str) -> None:
        if world.time - self._dodged_at.get(doing, -math.inf) > _DODGES_NOTED_EVERY:
            self._timeline.note("control", f"{doing} a hazard near {world.motion.point}")
        self._dodged_at[doing] = world.time

    @property
    def _loop_delay(self) -> float:
        share = 1.0 if self._velocity_output else _UNPREDICTED
        return 1 / self.rate + share * self._thrusters.latency

    def _allow_for_latency(self) -> None:
        self._latency = self._rollout_model.latency = self._thrusters.latency
        # Another autopilot's thrust does not follow our commands.
        self._predictor.allow_for(0.0 if self._velocity_output else self._latency)

    def _change_latency(self) -> None:
        self._allow_for_latency()
        gains, tracker = self.gains, self.context.tracker
        self._controller = VelocityController(self._boat, tracker.limits, self._loop_delay)
        self._controller.reset(self._model.now.motion)
        tracker.bandwidth = self._controller.bandwidth
        for name, multiple in gains.items():
            self.tune(name, multiple)
        self._timeline.note("control", f"the drive answers a command after {self._latency:.1f} s")

    def _change_sight(self, half_blind: bool) -> None:
        self._half_blind = half_blind
        self._change_limits()
        text = "going slowly, by camera alone" if half_blind else "no longer by camera alone"
        self._timeline.note("control", text, warning=half_blind)

    def _change_limits(self) -> None:
        limits = work_out_limits(self._boat, self._allocator)
        self.context.tracker.limits = limits.by_camera_alone() if self._half_blind else limits
        for guidance in self._guidance.values():
            guidance.interrupted()
        self._publish_capability()

    def _change_mode(self) -> None:
        self._allocator.set_failures(self._monitor.dead, self._monitor.stuck)
        self._rollout_model.allow_for(self._allocator.bounds)
        self._change_limits()
        names = [thruster.name for thruster in self._boat.thrusters]
        failed = [f"the {names[index]} thruster gives no thrust" for index in self._monitor.dead]
        failed += [f"the {names[index]} azimuth is stuck" for index in self._monitor.stuck]
        cause = " and ".join(failed) or "every thruster answers again"
        self._timeline.note("control", f"{self._monitor.mode} mode: {cause}", warning=bool(failed))

    def _publish_capability(self) -> None:
        limits = self.context.limits
        vehicle = Capability(
            limits.length,
            limits.beam,
            limits.cruise_speed,
            limits.braking,
            self._monitor.mode,
            limping=bool(limits.kick),
        )
        self._model.update(vehicle=vehicle)
