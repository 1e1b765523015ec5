"""Resources and demands, in each of the ways that tables give them."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from dcs_desktop.editing.demand_notation import Needs, parse_demands
from dcs_desktop.editing.field_types import EVENING, MORNING
from dcs_desktop.editing.fields import (
    OPTIONAL_RESOURCE_FIELDS,
)
from dcs_desktop.editing.notation import NOTHING, fold
from dcs_desktop.editing.numbers import NotationError, parse_number, quote, show_number
from dcs_desktop.editing.references import ResourceNames, resource_key
from dcs_desktop.formats.tables.context import TOTALS, ReadContext
from dcs_desktop.formats.tables.detection import Table
from dcs_desktop.formats.tables.headings import role_of
from dcs_desktop.model.project import ONE, Activity, CapacityRange, Resource

DEMAND = "demand:"
"""The prefix of the role of a column of one resource's demands; the resource's name follows."""


class ResourcePool:
    """Collects a file's resources: those that its resource tables list, and those in demands."""

    def __init__(self, tables: Sequence[Table], context: ReadContext) -> None:
        self._context = context
        self.names = ResourceNames()
        self._stated: dict[str, Resource] = {}
        self._values: dict[str, dict[str, Any]] = {}
        self._by_id: dict[str, str] = {}
        for table in tables:
            for row in table.rows:
                self._read_row(table, row)

    def needs(
        self, table: Table, row: int, columns: Mapping[str, int], calendar: str | None
    ) -> Needs:
        """An activity row's demands, from its list and its demand `columns`.

        Their spans are in days of `calendar`.
        """
        context, assigned = self._context, table.get(row, "assignments")
        if assigned and self._by_id:
            found = context.parse(table, row, assigned, self._assignments)
        else:
            text, notation = table.get(row, "resources") or assigned, context.notation.on(calendar)
            found = context.parse(
                table, row, text, lambda t: parse_demands(notation, t, self.names)
            )
        listed, spans = found or Needs({}, {})
        demands: dict[str, Fraction] = {}
        for name, units in listed.items():
            own = self.names.add(name)
            demands[own] = demands[own] + units if own in demands else units
        for name, column in columns.items():
            if number := context.parse(
                table, row, table.cell(row, column), context.notation.number
            ):
                demands[self.names.add(name)] = number
        return Needs(demands, {self.names.add(name): span for name, span in spans.items()})

    def assign(
        self, table: Table, find: Callable[[str], Activity | None]
    ) -> dict[str, dict[str, Fraction]]:
        """Reads a table with a row for each assignment, as demands by activity id."""
        found: dict[str, dict[str, Fraction]] = {}
        for row in table.rows:
            reference = table.get(row, "id") or table.get(row, "name")
            name = table.get(row, "resources")
            units = self._context.parse(
                table, row, table.get(row, "units"), self._context.notation.number
            )
            if not (activity := find(reference)):
                self._context.problem(table, row, f"there is no single activity {quote(reference)}")
            elif name and units != 0:
                found.setdefault(activity.id, {})[self.names.add(name)] = units or ONE
        return found

    def resources(
        self, activities: Sequence[Activity], given: Mapping[str, Fraction]
    ) -> tuple[Resource, ...]:
        """All the resources met. One with no stated capacity gets its largest demand, at least 1.

        That is noted, unless the user has `given` it a capacity.
        """
        largest = dict.fromkeys(self.names, ONE)
        for activity in activities:
            for name, units in activity.demands.items():
                if name not in self._stated:
                    largest[name] = max(largest[name], units)
        told = set(map(resource_key, given))
        for name, units in largest.items():
            if name not in self._stated and resource_key(name) not in told:
                self._context.notes.append(
                    f"{name} has no capacity in the file and was given {show_number(units)}, the "
                    "least that lets each activity run."
                )
        return tuple(
            replace(self._stated.get(name, Resource(name, units)), **self._values.get(name, {}))
            for name, units in largest.items()
        )

    def _read_row(self, table: Table, row: int) -> None:
        """Reads a row of a resource table: a resource, or more about an earlier one."""
        context = self._context
        text = table.get(row, "name") or table.get(row, "resources")
        amount = table.get(row, "capacity") or table.get(row, "units")
        if not text:
            if amount:
                context.problem(table, row, "this capacity has no resource")
            return
        if fold(text) in TOTALS and row == table.rows[-1] != table.rows[0]:
            context.note(table, row, "the totals were left out.")
            return
        name = self.names.add(text)
        if resource_id := table.get(row, "id"):
            self._by_id[resource_id] = name
        capacity = context.parse(table, row, amount, context.notation.number)
        values, new = (
            self._values.setdefault(name, {}),
            context.values(table, row, OPTIONAL_RESOURCE_FIELDS),
        )
        leave = (*values.get("leave", ()), *new.get("leave", ()))
        values |= {**new, "leave": tuple(dict.fromkeys(leave))} if "leave" in values else new
        start = context.value(table, row, "from", MORNING)
        end = context.value(table, row, "to", EVENING)
        earlier = self._stated.get(name)
        if capacity is None:
            return
        if start and end and earlier:
            ranges = (*earlier.ranges, CapacityRange(start, end, capacity))
            self._stated[name] = replace(earlier, ranges=ranges)
        elif start or end:
            context.problem(
                table, row, f"give {name} a row without dates first, and both dates here"
            )
        elif earlier and earlier.capacity != capacity:
            context.problem(table, row, f"{name} already has another capacity")
        elif not earlier:
            self._stated[name] = Resource(name, capacity)

    def _assignments(self, text: str) -> Needs:
        """Demands from GanttProject's `1:100.00;2:50.00`: resource ids and percentages."""
        demands = {}
        for item in filter(None, map(str.strip, text.split(";"))):
            resource, _, percent = item.partition(":")
            if resource.strip() not in self._by_id:
                raise NotationError(f"there is no resource with the id {quote(resource)}")
            demands[self._by_id[resource.strip()]] = parse_number(percent or "100") / 100
        return Needs({name: units for name, units in demands.items() if units}, {})


def add_demand_columns(table: Table, listed: Sequence[str], given: Sequence[str]) -> None:
    """Finds columns of demands, by the resources that the file lists or the user has given.

    Where nothing else in the file names resources, any unexplained column of numbers is one.
    """
    keys = set(map(resource_key, (*listed, *given)))
    any_numbers_count = not listed and not {"resources", "assignments"} & table.columns.keys()
    essential = {table.columns.get(role) for role in ("id", "name", "duration", "predecessors")}
    for column, heading in enumerate(table.headings):
        named = resource_key(heading) in keys and column not in essential
        unexplained = (
            any_numbers_count and heading and "%" not in heading and role_of(heading) is None
        )
        if (named or unexplained) and _holds_numbers(table, column):
            table.columns = {role: c for role, c in table.columns.items() if c != column}
            table.columns[DEMAND + heading] = column
        elif named and role_of(heading) is None:
            table.columns[DEMAND + heading] = column


def _holds_numbers(table: Table, column: int) -> bool:
    texts = {table.cell(row, column) for row in table.rows}
    try:
        return bool([parse_number(t.removesuffix("%")) for t in texts if fold(t) not in NOTHING])
    except NotationError:
        return False
