"""The calendar table: a row for each period."""

import datetime as dt
import re

import pandas as pd

from engine.errors import InputError, located
from engine.exams.season import Season, Sitting
from engine.files.reading.limits import check_count
from engine.files.reading.moments import read_time
from engine.files.reading.source import Source
from engine.files.reading.tables import Column, Row, read_table

USUAL_MINUTES = 180
COLUMNS = (
    Column(
        "date",
        ("exam date", "session date", "start date", "day"),
        required=False,
        examples=("2027-05-10", "2027-05-10", "2027-05-11"),
    ),
    Column(
        "start",
        ("start time", "starts", "begin", "begins", "time", "times", "from"),
        examples=("09:00", "14:00", "09:00"),
    ),
    Column(
        "end",
        ("end time", "ends", "finish", "finish time", "until", "to"),
        required=False,
        examples=("12:00", "17:00", "11:00"),
    ),
    Column("minutes", ("duration", "length", "mins", "duration minutes"), required=False),
    Column("hours", ("duration hours", "duration h", "duration hrs"), required=False),
)
_DATE_AND_TIME = re.compile(r"\d\d[ T]\d\d?:\d\d")
_SPAN = re.compile(r"([^-–]+?) ?(?:-|–|to) ?([^-–]+)")


def read_season(source: Source) -> Season:
    """A period lasts until its `end`, or for its `minutes`, or else for three hours."""
    seen: set[tuple[dt.date, dt.time]] = set()

    def period(row: Row) -> tuple[dt.date, Sitting]:
        dated_start = "date" not in row.cells and _DATE_AND_TIME.search(row.text("start"))
        date = row.date("start" if dated_start else "date")
        sitting = _sitting(row)
        if (date, sitting.start) in seen:
            raise InputError(f"the period on {date} at {sitting.start:%H:%M} is listed twice")
        seen.add((date, sitting.start))
        return date, sitting

    table = read_table(source, COLUMNS, "calendar")
    check_count("periods", len(table.cells), table.file)
    with located(table.file):
        return Season.on_dates(table.each(period))


def _sitting(row: Row) -> Sitting:
    if span := _SPAN.fullmatch(row.text("start")[:40]):
        return Sitting.until(read_time(span[1], "start"), read_time(span[2], "end"))
    start = row.time("start")
    if row.has("end"):
        return Sitting.until(start, row.time("end"))
    if row.has("minutes"):
        return Sitting(start, row.minutes("minutes"))
    if row.has("hours"):
        return Sitting(start, round(60 * min(max(row.number("hours"), 0), 25)))
    row.note("no end or length is given, so the period lasts three hours")
    return Sitting(start, USUAL_MINUTES)


def season_table(season: Season) -> pd.DataFrame:
    """The table that `read_season` reads, for a season with dates."""
    return pd.DataFrame(
        {
            "period": at + 1,
            "date": str(season.date(at)),
            "start": f"{period.sitting.start:%H:%M}",
            "end": f"{period.sitting.end:%H:%M}",
        }
        for at, period in enumerate(season.periods)
    )
