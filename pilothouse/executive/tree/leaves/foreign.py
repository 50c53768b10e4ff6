"""Lets a leaf written for plain py_trees run in our trees."""

import inspect
from typing import Any, ClassVar, TypeVar

from py_trees.behaviour import Behaviour
from py_trees.common import Status
from py_trees.composites import Composite
from py_trees.decorators import Decorator

from pilothouse.executive.tree.node import Action, Node

B = TypeVar("B", bound=Behaviour)


def construct(behaviour_class: type[B], name: str) -> B:
    """An instance with this name, whether or not its `__init__` takes one."""
    try:
        behaviour = behaviour_class(name)
    except TypeError:
        if inspect.signature(behaviour_class).parameters:
            raise
        behaviour = behaviour_class()  # type: ignore[call-arg]
    behaviour.name = name
    return behaviour


class _Wrapped(Action):
    _leaf_class: ClassVar[type[Behaviour]]

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self.leaf = construct(self._leaf_class, name)
        self.blackboards = self.leaf.blackboards

    def setup(self, **kwargs: Any) -> None:
        self.leaf.setup(**kwargs)

    def initialise(self) -> None:
        self.leaf.initialise()

    def update(self) -> Status:
        status = self.leaf.update()
        self.feedback_message = self.leaf.feedback_message
        if status is Status.RUNNING:
            self.leaf.status = status
        return status

    def terminate(self, new_status: Status) -> None:
        self.leaf.stop(new_status)

    def shutdown(self) -> None:
        self.leaf.shutdown()


def wrap_leaf(leaf_class: type[Behaviour]) -> type[Node]:
    if issubclass(leaf_class, Composite | Decorator):
        raise TypeError(
            f"{leaf_class.__name__} has children; subclass Pilothouse's Control or Decorator"
        )
    members = {
        "_leaf_class": leaf_class,
        "__doc__": leaf_class.__doc__,
        "__module__": leaf_class.__module__,
    }
    return type(leaf_class.__name__, (_Wrapped,), members)
