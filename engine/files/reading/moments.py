"""Dates, times of day and lengths of time, in their usual spellings."""

import datetime as dt
import re
from collections.abc import Callable, Iterable

from dateutil import parser

from engine.errors import InputError
from engine.files.reading.cells import folded, shortened
from engine.files.reading.hints import DAY_FIRST, MONTH_FIRST, Ambiguous, Question
from engine.times import WEEKDAYS

EXCEL_DAY_ZERO = dt.date(1899, 12, 30)
EXCEL_DAYS = range(30_000, 80_000)
YEARS = range(1900, 2200)
SHORT_DAYS = tuple(day[:3].lower() for day in WEEKDAYS)
_WEEKDAY = re.compile(rf"\(?\b({'|'.join(SHORT_DAYS)})[a-z]*\b[.,)]*")
_CLOCK_AFTER_DATE = re.compile(
    r"(?<=\d)(?:t|,? (?:at )?)(\d\d?:\d\d(?::\d\d(?:\.\d+)?)?(?: ?[ap]\.?m\.?)?|\d\d? ?[ap]m)"
    r"(?:z| ?[+-]\d\d:?\d\d)?$"
)
_YEAR_FIRST = re.compile(r"(\d{4})(?:[-/.年] ?(\d\d?)[-/.月] ?(\d\d?)[.日]?|(\d\d)(\d\d))")
_YEAR_LAST = re.compile(r"(\d\d?)([-/. ]) ?(\d\d?)\2 ?(\d{4}|\d\d)\.?")
_CLOCK = re.compile(r"(\d\d?)(?:[:.h]?(\d\d)(?::00(?:\.0+)?)?)? ?(?:([ap])\.?m\.?|h|hrs|uhr|noon)?")
_HOURS_AND_MINUTES = re.compile(
    r"(\d{1,4}):([0-5]\d)(?::00)?|"
    r"(?:(\d{1,4}(?:[.,]\d{1,4})?) ?h(?:ours?|rs?)?\.? ?)?(?:(\d{1,6}) ?(?:m|mins?|minutes?)?\.?)?"
)


def read_date(cell: str, what: str, order: Callable[[], str | None]) -> dt.date:
    """`order` is asked only about the likes of 03/04/2027."""
    readings = _readings(cell)
    if not readings:
        example = "like 2027-05-10 or 10 May 2027"
        if _readings(_WEEKDAY.sub("", folded(cell))):
            raise InputError(
                f"the {what} '{shortened(cell)}' does not fall on that day of the week"
            )
        raise InputError(f"the {what} must be {example}, not '{shortened(cell)}'")
    if len(set(readings.values())) == 1:
        return next(iter(readings.values()))
    if known := order():
        return readings[known]
    words = {name: f"{date.day} {date:%B %Y}" for name, date in readings.items()}
    raise Ambiguous(
        f"the {what} '{cell}' could be {words[DAY_FIRST]} or {words[MONTH_FIRST]}; say which "
        f"(--date-order {DAY_FIRST} or {MONTH_FIRST}), or write dates like {readings[DAY_FIRST]}",
        Question("date_order", f"Which date is {cell}?", words),
    )


def date_order(cells: Iterable[str]) -> str | None:
    """The order that the dates of a column show, if they agree on one."""
    shown = {next(iter(found)) for found in map(_readings, set(cells)) if len(found) == 1}
    return shown.pop() if len(shown) == 1 else None


def _readings(cell: str) -> dict[str, dt.date]:
    """The date that the cell is if days come first, and if months do, where there is one."""
    text = folded(cell[:80])
    weekday = _WEEKDAY.search(text)
    text = _CLOCK_AFTER_DATE.sub("", _WEEKDAY.sub("", text).strip(" ,"))
    if match := _YEAR_LAST.fullmatch(text):
        first, second, year = int(match[1]), int(match[3]), int(match[4])
        year += 2000 if year < 100 else 0
        found = {DAY_FIRST: _date(year, second, first), MONTH_FIRST: _date(year, first, second)}
        # Wherever dates are written with dots, the day comes first.
        if match[2] == "." and found[DAY_FIRST]:
            found[MONTH_FIRST] = found[DAY_FIRST]
    else:
        found = dict.fromkeys((DAY_FIRST, MONTH_FIRST), _plain_date(text))
    return {
        order: date
        for order, date in found.items()
        if date and (not weekday or SHORT_DAYS[date.weekday()] == weekday[1])
    }


def _plain_date(text: str) -> dt.date | None:
    if match := _YEAR_FIRST.fullmatch(text):
        return _date(*(int(part) for part in match.groups() if part))
    if (match := re.fullmatch(r"(\d{5})([.,]\d+)?", text)) and int(match[1]) in EXCEL_DAYS:
        return EXCEL_DAY_ZERO + dt.timedelta(int(match[1]))
    if not re.search("[a-z]{3}", text):
        return None
    try:
        # A part that the text leaves out would be taken from the default, and so differ.
        one, other = (
            parser.parse(text, default=dt.datetime(2000 + n, n, n), ignoretz=True) for n in (1, 3)
        )
    except (ValueError, ArithmeticError):
        return None
    return _date(one.year, one.month, one.day) if one == other else None


def _date(year: int, month: int, day: int) -> dt.date | None:
    try:
        return dt.date(year, month, day) if year in YEARS else None
    except ValueError:
        return None


def read_time(cell: str, what: str) -> dt.time:
    """9:30, 09.30, 0930, 9h30, 2 pm, noon, Excel's 0.375, or the time that follows a date."""
    text = folded(cell)
    if after_date := _CLOCK_AFTER_DATE.search(text):
        text = after_date[1]
    text = {"noon": "12:00", "midday": "12:00", "midnight": "0:00"}.get(text, text)
    if re.fullmatch(r"0[.,]\d+", text):
        minutes = float(text.replace(",", ".")) * 24 * 60
        if abs(minutes - round(minutes)) < 0.1:
            return dt.time(round(minutes) // 60 % 24, round(minutes) % 60)
    elif match := _CLOCK.fullmatch(text):
        hour, minute, half = int(match[1]), int(match[2] or 0), match[3]
        if minute < 60 and (1 <= hour <= 12 if half else hour * 60 + minute <= 24 * 60):
            return dt.time(hour % 12 + 12 * (half == "p") if half else hour % 24, minute)
    raise InputError(f"the {what} must be like 09:30, not '{shortened(cell)}'")


def read_minutes(cell: str) -> float | None:
    """90, 90 min, 1:30, 1h30 or 1.5 hours; None for anything else."""
    match = _HOURS_AND_MINUTES.fullmatch(folded(cell))
    if not match or not any(match.groups()):
        return None
    hours, minutes = match[1] or match[3] or "0", match[2] or match[4] or "0"
    return round(float(hours.replace(",", ".")) * 60 + int(minutes), 6)
