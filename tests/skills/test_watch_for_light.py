import pytest

from pilothouse import Point, Status
from pilothouse.skills.objects.watch_for_light import WatchForLight
from pilothouse.world.findings import Flash


@pytest.mark.parametrize(
    ("north", "lit_at", "heard", "result"),
    [
        (10, 10, True, Status.SUCCESS),
        (10, 14, True, Status.FAILURE),
        (40, 14, True, Status.RUNNING),
        (10, 14, False, Status.RUNNING),
    ],
    ids=["lit", "another is lit", "too far to tell", "the camera is silent"],
)
def test_it_is_dark_only_if_a_light_would_have_shown(bench, north, lit_at, heard, result):
    bench.load(WatchForLight, tower=bench.add("light_tower", north, 0))
    for _ in range(14):
        now = bench.world.time + 0.5
        flashes = (Flash(now, Point(lit_at, 0), "red"),)
        bench.believe(flashes=flashes, last_heard={"panel": now} if heard else {})
        if (status := bench.tick(0.5)) is not Status.RUNNING:
            break
    assert status is result
