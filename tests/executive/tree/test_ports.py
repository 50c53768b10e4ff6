from dataclasses import dataclass
from enum import Enum

import pytest

from pilothouse.executive.tree import Action, Blackboard, InOut, Input, Output, Status
from pilothouse.world.errors import InputError
from tests.executive.tree.rig import Rig


class Side(Enum):
    PORT = "port"
    STARBOARD = "starboard"


class Gate:
    pass


@dataclass
class Point:
    north: float
    east: float

    @classmethod
    def from_text(cls, text):
        return cls(*map(float, text.split(";")))


def reader(port):
    class Read(Action):
        value = port

        def update(self):
            self.context.append(self.value)
            return Status.SUCCESS

    return Read


def read(port, attribute, **keys):
    rig = Rig(f"<Read {attribute}/>", reader(port), **keys)
    return rig.events[0] if rig.run(1) == "S" else rig.tree.reason


@pytest.mark.parametrize(
    ("kind", "text", "value"),
    [
        (float, " 2 ", 2.0),
        (float, "-1.5e2", -150.0),
        (int, "3.0", 3),
        (bool, "TRUE", True),
        (bool, "0", False),
        (str, "near {here}", "near {here}"),
        (Side, "Starboard", Side.STARBOARD),
        (list[int], "1; 2;3;", [1, 2, 3]),
        (list[Side], "port;PORT", [Side.PORT, Side.PORT]),
        (list[str], "", []),
        (Point, "1;2", Point(1, 2)),
    ],
)
def test_literals(kind, text, value):
    found = read(Input(kind), f'value="{text}"')
    assert (found, type(found)) == (value, type(value))


@pytest.mark.parametrize(
    ("kind", "text", "cause"),
    [
        (float, "1,5", "'1,5' is not a number; use a decimal point"),
        (float, "nan", "'nan' is not a number"),
        (float, "1e999", "'1e999' is not a number"),
        (int, "1.5", "'1.5' is not a whole number"),
        (bool, "maybe", "'maybe' is not true or false"),
        (Side, "starbord", "did you mean 'starboard'"),
        (Gate, "gate", "a Gate cannot be written as text; name a key, as in {gate}"),
        (Gate, "{gate", "the braces in '{gate' do not match"),
        (Point, "1", "'1' is not a Point"),
    ],
)
def test_bad_literals_are_refused_at_load(kind, text, cause):
    with pytest.raises(InputError) as refusal:
        read(Input(kind), f'value="{text}"')
    assert cause in refusal.value.cause
    assert refusal.value.line == 2


@pytest.mark.parametrize(
    ("kind", "stored", "value"),
    [
        (float, 2, 2.0),
        (int, 2.0, 2),
        (bool, 1.0, True),
        (float, "2", 2.0),
        (list[float], (1,), [1]),
    ],
)
def test_stored_values_are_converted(kind, stored, value):
    found = read(Input(kind), 'value="{key}"', key=stored)
    assert (found, type(found)) == (value, type(value))


@pytest.mark.parametrize(
    ("kind", "stored"), [(int, 2.5), (float, True), (Gate, 3), (str, 3), (float, None), (bool, 2)]
)
def test_a_value_of_the_wrong_type_fails_the_node(kind, stored):
    reason = read(Input(kind), 'value="{key}"', key=stored)
    assert f"port 'value' reads {{key}}: expected {kind.__name__}, found" in reason


def test_an_unset_key_fails_the_node_without_a_traceback():
    rig = Rig('<Read value="{=}"/>', reader(Input(float)), value=1)
    del rig.board["value"]
    assert (rig.run(1), rig.errors) == ("F", [])
    assert rig.tree.reason == "Read (<text>:2): port 'value' reads {value}, which is not set"


def test_defaults_and_names():
    assert read(Input(float, default=1.5), "") == 1.5
    assert read(Input(float, default=1.5), 'value=""') == 1.5
    assert read(Input(float, default=None), "") is None
    assert read(Input(float, default="{speed}"), "", speed=3) == 3
    assert read(Input(int, name="if"), 'IF="4"') == 4


class Count(Action):
    total = InOut(int, default=0)
    gate = Output(Gate)

    def update(self):
        self.total += 1
        self.gate = Gate() if self.total < 10 else "gate"
        self.context.append(self.total)
        return Status.SUCCESS


def test_outputs_are_written_checked_or_dropped():
    rig = Rig('<Count total="{n}" gate="{found}"/>', Count, n=8)
    assert (rig.run(2), rig.board["n"], type(rig.board["found"])) == ("SF", 10, Gate)
    assert "port 'gate' cannot be written: expected Gate, found str" in rig.tree.reason
    unconnected = Rig("<Count/>", Count)
    assert (unconnected.run(2), unconnected.events) == ("SS", [1, 2])
    assert list(unconnected.board.items()) == []


def test_an_output_needs_a_key():
    with pytest.raises(InputError, match=r"needs a key, as in \{found\}"):
        Rig('<Count gate="found"/>', Count)


@pytest.mark.parametrize("attribute", ["status", "clock", "parent", "child", "id", "step", "label"])
def test_a_port_may_not_hide_an_attribute_of_the_node(attribute):
    with pytest.raises(TypeError, match=f"would hide the node's own '{attribute}'"):
        type("Hider", (Action,), {attribute: Input(int)})


def test_a_default_must_fit_its_port():
    with pytest.raises(TypeError, match="default does not fit"):
        Input(int, default=1.5)


def test_a_subtrees_literal_reaches_a_text_port_as_typed():
    inner = '<BehaviorTree ID="T"><Read value="{code}" _skipIf="code + 1 != 8"/></BehaviorTree>'
    rig = Rig('<SubTree ID="T" code="007"/>', reader(Input(str)), extra=inner)
    assert (rig.run(1), rig.events) == ("S", ["007"])


def test_a_scope_is_private_but_reaches_the_root():
    root = Blackboard()
    root["depth"] = 3
    task = Blackboard(parent=Blackboard(parent=root))
    task["@fact"], task["own"] = "known", 1
    assert (task.get("depth"), task["@depth"], "own" in root) == (None, 3, False)
    assert dict(root.items()) == {"depth": 3, "fact": "known"}
    with pytest.raises(KeyError):
        task["depth"]
