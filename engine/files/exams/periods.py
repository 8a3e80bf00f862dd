"""Cells that name periods: by number, date, weekday or time."""

import datetime as dt
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from engine.common import counted, runs_of
from engine.errors import InputError
from engine.exams.model.season import Season
from engine.exams.model.when import When, dates_in, in_order, numbers_in, periods_text
from engine.files.reading.cells import folded, shortened
from engine.files.reading.dates import (
    EXCEL_DAYS,
    DateStyle,
    could_be_date,
    read_date,
    weekday_named,
)
from engine.files.reading.moments import read_time
from engine.files.reading.tables import Row

_RANGE = re.compile(r"(\d{1,6})(?: ?(?:-|–|to|\.\.) ?(\d{1,6}))?")
_DAY_AND_TIME = re.compile(r"(.*?) ?(?<!\d)(\d\d?:\d\d(?::00)?)?")


def read_periods(row: Row, column: str, season: Season) -> tuple[When, ...]:
    """From the likes of '3; 5 to 8; 2027-05-14; Saturday; Friday 16:30; all'.

    A date that the season lacks is kept, with a note: it may be added later.
    """
    cells = folded(row.cells.get(column, "")).split(";")
    # A comma parts periods, unless it belongs to a date such as 'May 14, 2027'.
    pieces = (p.strip() for c in cells for p in ([c] if _is_one_date(c) else c.split(",")))
    style = row.date_style(column)
    if season.first_day and not style.year:
        style = replace(style, year=season.first_day.year)
    found = in_order(when for each in pieces if each for when in _periods(each, season, style))
    if gone := [each for each in found if not season.has(each)]:
        row.note(f"dormant: the season does not have {periods_text(gone)}")
    return season.by_date(found)


def periods_cell(periods: Sequence[When]) -> str:
    """With 'to' in its ranges, since a spreadsheet would turn 1-3 into a date."""
    dates = (str(each).removesuffix(":00") for each in dates_in(periods))
    return "; ".join([*runs_of(numbers_in(periods), " to "), *dates])


def _is_one_date(text: str) -> bool:
    return bool(re.search(r"[a-z].*\d{4}", text)) and could_be_date(text.strip())


def _periods(text: str, season: Season, style: DateStyle) -> Iterable[When]:
    if text == "all":
        return range(1, len(season) + 1)
    is_excel_day = text.isdecimal() and len(text) == 5 and int(text) in EXCEL_DAYS
    if not is_excel_day and (numbers := _RANGE.fullmatch(text)):
        first, last = int(numbers[1]), int(numbers[2] or numbers[1])
        if first > last:
            raise InputError(f"the periods {text} run backwards")
        if first < 1 or last > len(season):
            has = counted(len(season), "period")
            raise InputError(f"there is no period {first and last}: the season has {has}, from 1")
        return range(first, last + 1)
    if not (found := _by_calendar(text, season, style)):
        raise InputError(f"the season has no period at '{shortened(text)}'")
    return found


def _by_calendar(text: str, season: Season, style: DateStyle) -> list[When]:
    """The periods on a date or weekday, at a time, or both."""
    parts = _DAY_AND_TIME.fullmatch(text[:80])
    day, time = parts.groups() if parts else (text, None)
    weekday = weekday_named(day)
    if day and weekday is None and not could_be_date(day):
        example = "like 3, 5 to 8, 2027-05-14, Saturday or Friday 16:30"
        raise InputError(f"periods are written {example}, not '{shortened(text)}'")
    if season.first_day is None:
        raise InputError(f"'{text}' needs a season with dates; give a calendar, or period numbers")
    date = read_date(day, "date", style) if day and weekday is None else None
    start = read_time(time, "time") if time else None
    if date:
        return [dt.datetime.combine(date, start) if start else date]
    return [
        at + 1
        for at, period in enumerate(season.periods)
        if (own := season.date(at))
        and weekday in (None, own.weekday())
        and start in (None, period.sitting.start)
    ]
