import math

from pilothouse.perception.placards import PlacardMapper
from pilothouse.world.geometry import Pose
from pilothouse.world.messages import SymbolFrame, SymbolReading


def show(mapper, frames, color, facing=math.pi):
    for _ in range(frames):
        reading = SymbolReading(10, 0, facing, color, "circle")
        mapper.take_symbols(SymbolFrame(0, (reading,)), Pose(0, 0, 0))
    return [each.color for each in mapper.placards]


def test_a_spell_of_misreadings_neither_settles_nor_unsettles_a_symbol():
    mapper = PlacardMapper()
    assert show(mapper, 2, "blue") == []
    assert show(mapper, 6, "blue") == ["unknown"]
    assert show(mapper, 30, "red") == show(mapper, 8, "green") == ["red"]


def test_placards_back_to_back_are_kept_apart():
    mapper = PlacardMapper()
    show(mapper, 15, "red")
    assert show(mapper, 15, "green", facing=0.0) == ["red", "green"]


def test_a_placard_that_is_seen_again_a_little_way_off_replaces_the_old_one():
    def after_seeing(color):
        mapper = PlacardMapper()
        show(mapper, 15, "red")
        for _ in range(15):
            frame = SymbolFrame(60, (SymbolReading(10, 2, math.pi, color, "circle"),))
            mapper.take_symbols(frame, Pose(0, 0, 0))
        return [round(each.east) for each in mapper.placards]

    assert (after_seeing("red"), after_seeing("green")) == ([2], [0, 2])
