"""Events as an iCalendar file."""

import datetime as dt
import uuid
from collections.abc import Iterable
from dataclasses import dataclass

import icalendar


@dataclass(frozen=True)
class Appointment:
    """Its time has no zone, so that a calendar shows the time on the campus's clock."""

    key: str
    """Stays the same when the event moves, so that importing again updates it."""
    summary: str
    start: dt.datetime
    minutes: int
    location: str = ""
    weeks: int = 1


def icalendar_bytes(name: str, appointments: Iterable[Appointment]) -> bytes:
    calendar = icalendar.Calendar()
    calendar.add("prodid", "-//Slotwise//Timetable//EN")
    calendar.add("version", "2.0")
    calendar.add("x-wr-calname", name)
    for appointment in appointments:
        event = icalendar.Event()
        event.add("uid", str(uuid.uuid5(uuid.NAMESPACE_OID, appointment.key)))
        event.add("dtstamp", dt.datetime.now(dt.UTC))
        event.add("summary", appointment.summary)
        event.add("dtstart", appointment.start)
        event.add("dtend", appointment.start + dt.timedelta(minutes=appointment.minutes))
        if appointment.location:
            event.add("location", appointment.location)
        if appointment.weeks > 1:
            event.add("rrule", {"freq": "weekly", "count": appointment.weeks})
        calendar.add_component(event)
    return bytes(calendar.to_ical())
