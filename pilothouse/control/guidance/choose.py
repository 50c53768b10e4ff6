"""Picks the guidance that carries out an order."""

import math

from pilothouse.control.guidance.base import Guidance, GuidanceContext
from pilothouse.control.guidance.circling import Circling
from pilothouse.control.guidance.docking import Docking
from pilothouse.control.guidance.facing import Facing
from pilothouse.control.guidance.passage import Passage
from pilothouse.control.guidance.simple import Halting, Steering
from pilothouse.control.order_stack import why_insane
from pilothouse.world import orders
from pilothouse.world.beliefs import World
from pilothouse.world.errors import suggest
from pilothouse.world.orders import Handle, Order, Waypoint
from pilothouse.world.vessel import Boat


def why_impossible(order: Order, boat: Boat) -> str | None:
    if not isinstance(order, orders.HelmOrder):
        return f"{order!r} is not an order for the helm"
    if reason := why_insane(order):
        return reason
    if isinstance(order, Waypoint | orders.Crab | orders.Circle) and (order.speed or 1) < 0:
        return "the order's speed must be above zero"
    if isinstance(order, orders.Circle) and order.radius <= 0:
        return "a circle's radius must be above zero"
    if isinstance(order, orders.Circle) and order.radius >= (order.within or math.inf):
        return "a circle's radius must be less than 'within'"
    if isinstance(order, Waypoint) and any(not line.width for line in order.through):
        return "a line to cross has no width"
    cameras = [camera.name for camera in boat.sensors.cameras]
    if isinstance(order, orders.KeepInView) and (
        not cameras or order.camera not in (None, *cameras)
    ):
        return f"the boat has no camera '{order.camera}'{suggest(order.camera or '', cameras)}"
    return None


def guidance_for(handle: Handle, context: GuidanceContext, boat: Boat, world: World) -> Guidance:
    match order := handle.order:
        case Waypoint():
            return Passage(handle, context, order)
        case orders.Crab(to, heading, speed):
            return Passage(handle, context, Waypoint(to, heading, speed), crab=True)
        case orders.StationKeep(at) if at is not None:
            return Passage(handle, context, Waypoint(at.point, at.heading))
        case orders.PointHold(place):
            return Passage(handle, context, Waypoint(place))
        case orders.StandOff():
            return Facing(handle, context, order, world)
        case orders.KeepInView(target, place, name):
            camera = next(each for each in boat.sensors.cameras if name in (None, each.name))
            heading = place.bearing_to(target) - math.radians(camera.bearing_deg)
            return Passage(handle, context, Waypoint(place, heading))
        case orders.Circle():
            return Circling(handle, context, order)
        case orders.Dock():
            return Docking(handle, context, order)
        case orders.HeadingHold() | orders.Direct():
            return Steering(handle, context, order)
    return Halting(handle, context)
