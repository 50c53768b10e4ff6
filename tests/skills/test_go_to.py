import math

from pilothouse.executive.tree import Status
from pilothouse.skills.motion.go_to import GoTo
from pilothouse.world.geometry import Point
from pilothouse.world.orders import Waypoint


def test_orders_a_waypoint_and_succeeds_on_arrival(bench):
    bench.load(GoTo, to=Point(20, 5), heading_deg=90, speed=1.0)
    assert bench.tick() is Status.RUNNING
    assert bench.order == Waypoint(Point(20, 5), math.pi / 2, 1.0)
    bench.arrive()
    assert bench.tick() is Status.SUCCESS
    assert bench.order is None


def test_fails_with_controls_reason(bench):
    bench.load(GoTo, to="20;5")
    bench.tick()
    bench.refuse("no path: the gap is too narrow")
    assert bench.tick() is Status.FAILURE
    assert "the gap is too narrow" in bench.reason


def test_a_branch_that_pre_empts_keeps_its_order_when_the_old_one_is_halted(bench):
    bench.load_xml(
        """
        <ReactiveFallback>
          <Sequence><ScriptCondition code="danger"/><GoTo to="-9;0"/></Sequence>
          <GoTo to="50;0"/>
        </ReactiveFallback>""",
        danger=False,
    )
    bench.tick()
    bench.keys["danger"] = True
    bench.tick()
    assert [(handle.order.to.north, handle.released) for handle in bench.helm.handles] == [
        (50, True),
        (-9, False),
    ]
