from pilothouse.executive.nodes.say import Say
from pilothouse.executive.tree import Status


def test_adds_to_the_timeline(bench):
    bench.load(Say, text="ahoy")
    assert bench.tick() is Status.SUCCESS
    assert bench.timeline.events[-1].text == "ahoy"
