"""One set of names for both forms of free capacity. numba picks the form by its type."""

from typing import Any

from numba import types
from numba.extending import overload

from solver.kernels import breakpoints, masks
from solver.kernels.data import Breakpoints, Demands, Numbers
from solver.runtime.jit import INLINE

Profile = masks.Rows | Breakpoints


def clear(profile: Profile, capacity: Numbers, width: int) -> None:
    """Frees everything. Only the first `width` periods can have been booked."""
    raise NotImplementedError


def earliest_fit(
    profile: Profile, demands: Demands, activity: int, start: int, duration: int
) -> int:
    """The first time from `start` on at which the activity's resources all have room."""
    raise NotImplementedError


def book(profile: Profile, resource: int, start: int, end: int, units: int) -> None:
    """Takes `units` of the resource from `start` up to `end`. Negative units give back."""
    raise NotImplementedError


def _choose_by_type(function: Any) -> None:
    """Makes kernels call the `masks` or `breakpoints` version of `function`, by profile type."""

    def choose(*arguments: Any) -> Any:
        module = masks if isinstance(arguments[0], types.Array) else breakpoints
        chosen = getattr(module, function.__name__)
        return lambda *arguments: chosen(*arguments)

    overload(function, jit_options=INLINE, strict=False)(choose)


for _function in (clear, earliest_fit, book):
    _choose_by_type(_function)
