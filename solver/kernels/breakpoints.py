"""Free capacity as a list of steps for each resource: for long horizons and large capacities."""

from solver.kernels.data import NEVER, Breakpoints, Demands, Numbers
from solver.runtime.jit import inline, signed


@inline
def clear(steps: Breakpoints, capacity: Numbers, width: int) -> None:
    """Resets every resource to one step at full capacity. Only the masks need `width`."""
    for resource in range(len(capacity)):
        first = steps.first[resource]
        steps.time[first], steps.free[first] = 0, capacity[resource]
        steps.time[first + 1], steps.free[first + 1] = NEVER, -1
        steps.end[resource] = first + 2


@inline
def step_at(steps: Breakpoints, resource: int, time: int) -> int:
    """The index of the resource's step that holds `time`.

    It searches back from the end in doubling strides, because most work is placed near the end.
    """
    first, high = signed(steps.first[resource]), steps.end[resource] - 1
    low: int = high - 1
    stride = 2
    while steps.time[low] > time:
        low, high, stride = max(first, low - stride), low, 2 * stride
    while high - low > 1:
        middle = (low + high) >> 1
        if steps.time[middle] <= time:
            low = middle
        else:
            high = middle
    return low


@inline
def fit_on(steps: Breakpoints, resource: int, start: int, duration: int, units: int) -> int:
    """The earliest time from `start` with room on one resource. Searches on from its cursor."""
    index = signed(steps.cursor[resource])
    while steps.time[index + 1] <= start:
        index += 1
    found = index
    while steps.time[index] < start + duration:
        if steps.free[index] < units:
            start, found = steps.time[index + 1], index + 1
        index += 1
    steps.cursor[resource] = found
    return start


@inline
def earliest_fit(
    steps: Breakpoints, demands: Demands, activity: int, start: int, duration: int
) -> int:
    """The first time from `start` on at which the activity's resources all have room."""
    first, end = signed(demands.first[activity]), signed(demands.first[activity + 1])
    for need in range(first, end):
        steps.cursor[demands.resource[need]] = step_at(steps, demands.resource[need], start)
    need, agreed = first, 0
    while agreed < end - first:
        fit = fit_on(steps, demands.resource[need], start, duration, demands.units[need])
        agreed = 1 if fit > start else agreed + 1
        start = fit
        need = need + 1 if need + 1 < end else first
    return start


@inline
def split(steps: Breakpoints, resource: int, index: int, time: int) -> int:
    """Makes a step begin at `time`, which lies in step `index`, and returns its index."""
    if steps.time[index] == time:
        return index
    for moved in range(steps.end[resource], index, -1):
        steps.time[moved], steps.free[moved] = steps.time[moved - 1], steps.free[moved - 1]
    steps.time[index + 1] = time
    steps.end[resource] += 1
    return index + 1


@inline
def join(steps: Breakpoints, resource: int, index: int) -> None:
    """Removes a step that changes nothing, so that fully booked stretches stay short."""
    if index > steps.first[resource] and steps.free[index] == steps.free[index - 1]:
        steps.end[resource] -= 1
        for moved in range(index, steps.end[resource]):
            steps.time[moved], steps.free[moved] = steps.time[moved + 1], steps.free[moved + 1]


@inline
def book(steps: Breakpoints, resource: int, start: int, end: int, units: int) -> None:
    """Takes `units` of the resource from `start` up to `end`. Negative units give back."""
    first = split(steps, resource, step_at(steps, resource, start), start)
    last = first
    while steps.time[last + 1] <= end:
        last += 1
    last = split(steps, resource, last, end)
    for index in range(first, last):
        steps.free[index] -= units
    join(steps, resource, last)
    join(steps, resource, first)
