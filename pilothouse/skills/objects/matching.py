"""What the nodes share that look on the map for objects of some description."""

from abc import abstractmethod
from typing import Self

from pilothouse.executive.skill import Check
from pilothouse.executive.tree import Input, Status
from pilothouse.world.beliefs import MappedObject
from pilothouse.world.geometry import Point
from pilothouse.world.messages import UNKNOWN, as_word
from pilothouse.world.textfile import named_values


class Attributes(dict[str, str]):
    @classmethod
    def from_text(cls, text: str) -> Self:
        if "{" in text:
            raise ValueError("a key cannot stand inside it; use the ports 'attribute' and 'value'")
        return cls(named_values(text))


def label_of(found: MappedObject, name: str) -> str:
    """An attribute's value. The kind and the colour can be asked for in the same way."""
    return {"kind": found.kind, "color": found.color}.get(name) or found.attribute(name).value


class Wanted:
    """A description of an object. What is left out may be anything."""

    def __init__(self, kind: str | None, color: str | None, attributes: Attributes | None) -> None:
        labels = {"color": color, "kind": kind} | (attributes or {})
        self.labels = {name: as_word(value) for name, value in labels.items() if value}

    def fits(self, found: MappedObject) -> bool:
        return all(label_of(found, name) == value for name, value in self.labels.items())

    def may_fit(self, found: MappedObject) -> bool:
        """Whether a closer look could show that it fits."""
        return all(label_of(found, name) in (value, UNKNOWN) for name, value in self.labels.items())

    def __str__(self) -> str:
        rest = dict(self.labels)
        words = " ".join(filter(None, (rest.pop("color", ""), rest.pop("kind", "object"))))
        shown = " and ".join(f"{name} {value}" for name, value in rest.items())
        return f"{words} with {shown}" if shown else words


class MatchingCheck(Check):
    near = Input(Point, "a place or an object to measure from; left out, the boat", default=None)
    within = Input(float, "metres from there; left out, any distance", default=None)

    @abstractmethod
    def update(self) -> Status: ...

    @property
    def origin(self) -> Point:
        return self.near or self.world.motion.point

    def matches(self, wanted: Wanted) -> list[MappedObject]:
        """Nearest first. It also notes the objects that a closer look could show to match."""
        origin, within = self.origin, self.within
        possible = [
            each
            for each in self.world.objects.values()
            if wanted.may_fit(each)
            and (within is None or origin.distance_to(each.point) <= within)
            and self.world.is_on_course(each)
        ]
        possible.sort(key=lambda each: origin.distance_to(each.point))
        self.task.doubts.update(each.point for each in possible if not wanted.fits(each))
        return list(filter(wanted.fits, possible))


class ObjectCheck(MatchingCheck):
    kind = Input(str, "left out, any", default=None, vocabulary="kind")
    color = Input(str, "left out, any", default=None, vocabulary="colour")
    attributes = Input(Attributes, "what it must show, as light=green;number=2", default=None)
    attribute = Input(str, "one more attribute, for a value that is in a key", default=None)
    value = Input(object, "that attribute's value", default=None)

    @abstractmethod
    def update(self) -> Status: ...

    @property
    def wanted(self) -> Wanted:
        attributes = Attributes(self.attributes or {})
        if bool(self.attribute) != (self.value not in (None, "")):
            raise ValueError("give both 'attribute' and 'value', or neither")
        if self.attribute:
            attributes[self.attribute.lower()] = as_word(self.value)
        return Wanted(self.kind, self.color, attributes)
