"""Small courses, written as a file's fields."""

from pilothouse.sim.course import Course

ORIGIN = {"lat": 21.30996, "lon": -157.8901}


def course(**fields):
    fence = [(-500, -500), (-500, 500), (500, 500), (500, -500)]
    return Course.model_validate({"origin": ORIGIN, "fence": fence} | fields)


def thing(name, north, east, kind="marker", **fields):
    return {"id": name, "kind": kind, "north": north, "east": east} | fields


def channel(task, count, extra=(), **fields):
    """Gates 10 m wide, to be crossed northwards at 20, 40, 60 m and so on."""
    objects, gates = list(extra), []
    for number in range(1, count + 1):
        objects.append(thing(f"r{number}", 20 * number, -5, color="red"))
        objects.append(thing(f"g{number}", 20 * number, 5, color="green"))
        gates.append((f"r{number}", f"g{number}"))
    return course(objects=objects, tasks=[{"task": task, "gates": gates}], **fields)
