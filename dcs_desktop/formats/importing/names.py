"""Unique names for things that another tool lets share one."""

from __future__ import annotations

from collections.abc import Callable


class UniqueNames:
    """Hands out each name once. Names count as the same if `key` makes them equal."""

    def __init__(self, key: Callable[[str], str] = str) -> None:
        self._key = key
        self._last_numbers: dict[str, int] = {}

    def claim(self, name: str) -> str:
        """`name` if it is free, or else the first free one of "name (2)", "name (3)" and so on."""
        own, key = name, self._key(name)
        while self._key(own) in self._last_numbers:
            self._last_numbers[key] += 1
            own = f"{name} ({self._last_numbers[key]})"
        self._last_numbers[self._key(own)] = 1
        return own
