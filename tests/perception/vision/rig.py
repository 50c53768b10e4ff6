"""A moored boat with raw sensors, and the frames that it takes."""

from benchmarks.sea import launch, sail
from pilothouse.world.boat_file import load_boat
from pilothouse.world.messages import SERVICES


def boat_with(name="wamv", **camera):
    boat = load_boat(name)
    fields = boat.model_dump()
    if camera:
        fields["sensors"]["cameras"] = [{"name": "bow"} | camera]
    return type(boat).model_validate(fields)


def watch(seconds, boat="wamv", **fields):
    """With every service switched on."""
    simulation = launch(boat, raw=True, **{"wind": {"speed": 4}, "sun_deg": 150} | fields)
    simulation.simulator.moored = True
    sail(simulation, 0.2)
    simulation.vehicle.perception.run_only(set(SERVICES))
    sail(simulation, seconds)
    return simulation


def seen(simulation, camera="bow"):
    return simulation.vehicle.perception.vision.latest[camera]


def near(simulation, north, east):
    objects = simulation.vehicle.model.now.objects.values()
    return min(objects, key=lambda each: (each.north - north) ** 2 + (each.east - east) ** 2)
