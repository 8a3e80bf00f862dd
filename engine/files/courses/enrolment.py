"""Courses by enrolment, as the tables events, enrolments, rooms and week."""

from collections import defaultdict

import pandas as pd

from engine.courses.enrolment.problem import EnrolmentProblem, Event, Room
from engine.courses.listings import SEPARATOR
from engine.courses.week import Week
from engine.errors import InputError, located
from engine.files.courses.sheets import Sheets, table_of
from engine.files.courses.weeks import names_in, read_week, week_table
from engine.files.reading.tables import Column, Row

TABLES = ("events", "enrolments", "rooms", "week")
NEEDED = TABLES[:3]
FEATURES = Column("features", ("needs", "equipment"), required=False)
EVENT = Column("event", ("lesson", "class", "activity", "course", "module"))
EVENTS = (EVENT, FEATURES)
ENROLMENTS = (Column("student", ("student id", "student no", "student number", "id")), EVENT)
ROOMS = (Column("room", ("name",)), Column("seats", ("capacity", "size")), FEATURES)


def read_by_enrolment(sheets: Sheets) -> EnrolmentProblem:
    events = sheets.named(
        "events", EVENTS, lambda row: Event(row.text("event"), names_in(row, "features"))
    )
    rooms = sheets.named(
        "rooms",
        ROOMS,
        lambda row: Room(row.text("room"), row.whole("seats"), names_in(row, "features")),
    )
    attended: dict[str, list[str]] = defaultdict(list)

    def enrol(row: Row) -> None:
        if (event := row.text("event")) not in events:
            raise InputError(f"'{event}' is not among the events")
        attended[row.text("student")].append(event)

    sheets.each("enrolments", ENROLMENTS, enrol)
    week = read_week(sheets, Week.of())
    with located(sheets.name):
        return EnrolmentProblem.of(events.values(), rooms.values(), week, attended)


def enrolment_tables(problem: EnrolmentProblem) -> dict[str, pd.DataFrame]:
    pairs = zip(problem.student_of.tolist(), problem.event_of.tolist(), strict=True)
    return {
        "events": table_of(EVENTS, ((e.name, SEPARATOR.join(e.features)) for e in problem.events)),
        "enrolments": table_of(
            ENROLMENTS, ((problem.students[at], problem.events[event].name) for at, event in pairs)
        ),
        "rooms": table_of(
            ROOMS, ((r.name, r.seats, SEPARATOR.join(r.features)) for r in problem.rooms)
        ),
        "week": week_table(problem.week),
    }
