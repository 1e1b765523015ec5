"""A binary heap of whole numbers, the least at index 0. The caller keeps its size."""

from solver.kernels.data import Numbers
from solver.runtime.jit import inline


@inline
def push(heap: Numbers, size: int, value: int) -> int:
    """Adds `value` to the heap, and returns the new size."""
    place = size
    while place > 0 and heap[(place - 1) >> 1] > value:
        heap[place] = heap[(place - 1) >> 1]
        place = (place - 1) >> 1
    heap[place] = value
    return size + 1


@inline
def pop(heap: Numbers, size: int) -> int:
    """Removes the least value, and returns the new size. Read `heap[0]` first."""
    size -= 1
    value = heap[size]
    place, child = 0, 1
    while child < size:
        child += child + 1 < size and heap[child + 1] < heap[child]
        if value <= heap[child]:
            break
        heap[place] = heap[child]
        place, child = child, 2 * child + 1
    heap[place] = value
    return size
