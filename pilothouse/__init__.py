"""A mission executive for autonomous boats. The names here are its Python API: see docs/api.md."""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from pilothouse._api import *  # noqa: F403


def __getattr__(name: str) -> Any:
    # On first use, so that the command line and the lower layers start without all of it.
    if name == "__all__" or not name.startswith("_"):
        api = importlib.import_module("pilothouse._api")
        if name in ("__all__", *api.__all__):
            return getattr(api, name)
    raise AttributeError(f"module 'pilothouse' has no attribute '{name}'")
