"""The small expression language of `Script`, `Precondition` and attributes such as `_skipIf`."""

from pilothouse.executive.tree.script.parser import Code

__all__ = ["Code"]
