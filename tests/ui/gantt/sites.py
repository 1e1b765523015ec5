"""Small projects with calendars, and a look at their charts. They start on Monday 1 March 2027."""

from datetime import date
from fractions import Fraction

from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QApplication

from dcs_desktop.formats.base import Contents
from dcs_desktop.model.calendar import DAY, OFFICE_HOURS, Calendar, Moment
from dcs_desktop.model.project import Activity, Leave, Project, Resource
from dcs_desktop.ui.widgets import theme

START = date(2027, 3, 1)
NIGHTS = Calendar("Nights", (*[((22 * 60, 30 * 60),)] * 5, (), ()))
SEVEN_DAYS = Calendar("Seven days", (OFFICE_HOURS,) * 7)


def instant(day, hour=0):
    """An hour of a day of March 2027. Day 0 is the last of February."""
    return (START.toordinal() + day - 1) * DAY + round(hour * 60)


def morning(day):
    return Moment(date.fromordinal(instant(day) // DAY))


def evening(day):
    return Moment(morning(day).day, DAY)


def job(number, days, *resources, **fields):
    demands = dict.fromkeys(resources, Fraction(1))
    return Activity(str(number), f"Job {number}", Fraction(days), demands, **fields)


def plan(*activities, start=START, **fields):
    return Project("Site", activities, start=start, calendars=(NIGHTS, SEVEN_DAYS), **fields)


def ann(first, last):
    """A resource that is on leave on these days."""
    return Resource("Ann", leave=(Leave(morning(first), evening(last)),))


class Gantt:
    """The Gantt chart of a project that has just been opened."""

    def __init__(self, user, project):
        user.document.open(Contents(project), None)
        QApplication.processEvents()
        assert not user.document.scheduler.faults
        self.user, self.view, self.colors = user, user.views.gantt, theme.colors()

    @property
    def drawing(self):
        return self.view.bars.drawing(self.user.document.analysis)

    def x(self, day, hour=12):
        return float(self.drawing.timeline.x(instant(day, hour)))

    def point(self, line, day, hour=12):
        return QPoint(round(self.x(day, hour)), int(self.drawing.top_of(line + 0.5)))

    def pixel(self, point, chart=None):
        return (chart or self.view.bars).viewport().grab().toImage().pixelColor(point)

    def bar(self, line, day, hour=12):
        """Such as "critical", "hollow critical" or "done"; None where the row has no bar."""
        names = {getattr(self.colors, name).rgb(): name for name in ("bar", "critical", "done")}
        point = self.point(line, day, hour)
        image = self.view.bars.viewport().grab().toImage()
        column = [names.get(image.pixel(point - QPoint(0, up))) for up in range(8)]
        edge = next(filter(None, column[3:]), None)
        return edge and (edge if column[2] else f"hollow {edge}")

    def zoom_to(self, pixels_a_day, day, hour=0):
        zoom = self.view.zoom
        zoom.zoom(pixels_a_day / zoom.scale)
        QApplication.processEvents()
        zoom.bar.setValue(round(float(zoom.time.places(instant(day, hour))) * zoom.scale))

    def drag(self, start, end):
        self.user.drag(start, end, self.view.bars.viewport())
