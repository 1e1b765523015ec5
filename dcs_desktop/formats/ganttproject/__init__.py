"""GanttProject's .gan files."""

from dcs_desktop.formats.ganttproject.reading import read

__all__ = ["read"]
