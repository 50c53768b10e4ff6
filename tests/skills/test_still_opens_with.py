from pilothouse.executive.tree import Status
from pilothouse.skills.gates.gate import GateRules
from pilothouse.skills.gates.still_opens_with import StillOpensWith


def test_drops_the_task_when_both_buoys_turn_out_red(bench, add_gate):
    gate = add_gate(20, colors=("red", "unknown"))
    bench.load(StillOpensWith, gate=gate, rules=GateRules())
    assert bench.tick() is Status.SUCCESS
    bench.change(bench.world.objects[gate.starboard], color="red")
    assert bench.tick() is Status.FAILURE
    assert "not to be a gate" in bench.task.drop_reason


def test_drops_the_task_when_the_marked_first_gate_is_found_elsewhere(bench, add_gate):
    bench.load(StillOpensWith, gate=add_gate(20, passed=True), rules=GateRules(start_color="white"))
    assert bench.tick() is Status.SUCCESS
    add_gate(-70, colors=("red", "white"))
    assert bench.tick() is Status.FAILURE
    assert "begin elsewhere" in bench.task.drop_reason
