from pilothouse.executive.tree import Status
from pilothouse.skills.gates.gate import GateRules
from pilothouse.skills.gates.read_gate_colors import ReadGateColors
from pilothouse.world.orders import StandOff


def test_turns_round_a_gate_that_was_guessed_wrong(bench, add_gate):
    gate = add_gate(20, colors=("unknown", "unknown"))
    bench.load(ReadGateColors, gate=gate, rules=GateRules())
    assert bench.tick() is Status.RUNNING
    assert isinstance(bench.order, StandOff)
    bench.change(bench.world.objects[gate.starboard], color="red")
    assert bench.tick() is Status.SUCCESS
    assert bench.keys["gate"] == gate.reversed()


def test_fails_after_a_close_look_shows_nothing(bench, add_gate):
    bench.load(ReadGateColors, gate=add_gate(20, colors=("unknown", "unknown")), rules=GateRules())
    bench.tick()
    bench.arrive()
    assert [bench.tick(), bench.tick(3), bench.tick(1)] == [
        Status.RUNNING,
        Status.RUNNING,
        Status.FAILURE,
    ]
