"""A boat that swings while its compass and gyro are silent."""

import pytest

from benchmarks.sea import launch, sail
from pilothouse.perception.service import Perception
from tests.sim.sites import buoy


@pytest.mark.parametrize("wary", [True, False])
def test_a_buoy_is_not_mapped_twice_but_is_still_avoided(monkeypatch, wary):
    if not wary:
        monkeypatch.setattr(Perception, "_trusts_heading", lambda *_: True)
    simulation = launch("small", objects=[buoy("only", "marker", "red", 12, 0)])
    sail(simulation, 5)
    ever_mapped = set()
    simulation.after_step.append(lambda: ever_mapped.update(simulation.vehicle.model.now.objects))
    devices, hull = simulation.vehicle.perception._devices, simulation.simulator.hull
    with monkeypatch.context() as outage:
        for sensor in (devices.compass, devices.gyro):
            outage.setattr(sensor, "read", lambda read=sensor.read: read() and ())
        sail(simulation, 1.5)
        hull.place(hull.motion._replace(heading=hull.motion.heading + 0.4))
        sail(simulation, 1)
        world = simulation.vehicle.model.now
        assert any(abs(e.east) > 3 for e in (*world.glimpses, *world.objects.values()))
    sail(simulation, 3)
    assert (len(ever_mapped) == 1) == wary
