"""Compiles a hot loop with numba, cached on disk, without hiding its signature from mypy."""

from collections.abc import Callable
from typing import Any, TypeAlias, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

from pilothouse.world import geometry

Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.int64]

# Those that leave infinities and NaN alone.
_SHORTCUTS = {"contract", "arcp", "reassoc", "nsz"}

Function = TypeVar("Function", bound=Callable[..., Any])


def compiled(function: Function) -> Function:
    return cast(Function, numba.njit(cache=True, nogil=True)(function))


def innermost(function: Function) -> Function:
    """For a helper that runs once a ray or pixel. It does not count references to its arrays."""
    options = {"_nrt": False, "forceinline": True, "error_model": "numpy", "fastmath": _SHORTCUTS}
    return cast(Function, numba.njit(cache=True, nogil=True, **options)(function))


# For other compiled functions to call.
wrap = compiled(geometry.wrap)
