"""Cells that hold a list: of exams, of rooms or of periods."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from difflib import get_close_matches

from engine.common import counted, runs_of
from engine.errors import InputError
from engine.exams.season import Season
from engine.files.reading.cells import folded, shortened
from engine.files.reading.moments import read_date, read_time
from engine.times import WEEKDAYS

DAY_NAMES = tuple(map(str.lower, WEEKDAYS))
_RANGE = re.compile(r"(\d{1,6})(?: ?(?:-|–|to|\.\.) ?(\d{1,6}))?")
_DAY_AND_TIME = re.compile(r"(.*?) ?(?<!\d)(\d\d?:\d\d(?::00)?)?")


def items(cell: str) -> list[str]:
    """What stands between semicolons. An item with one of its own is in double quotes."""
    if len(cell) > csv.field_size_limit():
        raise InputError("this list is too long for one cell; divide it over several rows")
    pieces = next(csv.reader([cell], delimiter=";", skipinitialspace=True), [])
    return [piece.strip() for piece in pieces if piece.strip()]


def list_cell(names: Iterable[object]) -> str:
    """The cell that `items` reads."""

    def quoted(name: object) -> str:
        out = io.StringIO()
        csv.writer(out, delimiter=";", lineterminator="").writerow([name])
        return out.getvalue()

    return "; ".join(map(quoted, names))


class Names:
    """The known names of exams or rooms, found however a spreadsheet or a typist left them."""

    def __init__(self, known: Sequence[str], noun: str, place: str) -> None:
        self._noun, self._place = noun, place
        self._exact = dict.fromkeys(known)
        self._loose: dict[str, str | None] = {}
        for name in known:
            key = _loosely(name)
            self._loose[key] = None if key in self._loose else name

    def find(self, given: str) -> str | None:
        return given if given in self._exact else self._loose.get(_loosely(given))

    def one(self, given: str) -> str:
        if (name := self.find(given)) is None:
            alike = get_close_matches(given[:80], list(self._exact), 1, 0.75)
            hint = f"; did you mean {alike[0]}?" if alike else ""
            raise InputError(f"{self._noun} {shortened(given)} is not in {self._place}{hint}")
        return name

    def several(self, cell: str) -> tuple[str, ...]:
        """Semicolons divide names. So do commas and spaces, where they are not part of one."""
        if self.find(cell):
            return (self.one(cell),)
        return tuple(self.one(name) for item in items(cell) for name in self._divided(item))

    def _divided(self, item: str) -> list[str]:
        if self.find(item):
            return [item]
        if "," in item:
            pieces = filter(None, map(str.strip, item.split(",")))
            return [name for piece in pieces for name in self._divided(piece)]
        return item.split() if any(map(self.find, item.split())) else [item]


def exam_names(exams: Sequence[str]) -> Names:
    return Names(exams, "exam", "the enrolments")


def room_names(rooms: Sequence[str]) -> Names:
    return Names(rooms, "room", "the rooms")


def _loosely(name: str) -> str:
    """Spreadsheets and other programs drop the leading zeros of codes like 0001."""
    return (name.lstrip("0") or "0") if name.isdecimal() else folded(name)


def read_periods(cell: str, season: Season) -> tuple[int, ...]:
    """Period numbers from the likes of '3; 5 to 8; 2027-05-14; Saturday; Friday 16:30; all'."""
    pieces = (piece.strip() for piece in re.split("[;,]", folded(cell)))
    return tuple(sorted({period for each in pieces if each for period in _periods(each, season)}))


def periods_cell(periods: Sequence[int]) -> str:
    """With 'to' in its ranges, since a spreadsheet would turn 1-3 into a date."""
    return "; ".join(runs_of(periods, " to "))


def _periods(text: str, season: Season) -> Iterable[int]:
    if text == "all":
        return range(1, len(season) + 1)
    if numbers := _RANGE.fullmatch(text):
        first, last = int(numbers[1]), int(numbers[2] or numbers[1])
        if first > last:
            raise InputError(f"the periods {text} run backwards")
        if first < 1 or last > len(season):
            has = counted(len(season), "period")
            raise InputError(f"there is no period {first and last}: the season has {has}, from 1")
        return range(first, last + 1)
    if not (found := _by_calendar(text, season)):
        raise InputError(f"the season has no period at '{shortened(text)}'")
    return found


def _by_calendar(text: str, season: Season) -> list[int]:
    """The periods on a date or weekday, at a time, or both."""
    parts = _DAY_AND_TIME.fullmatch(text[:80])
    day, time = parts.groups() if parts else (text, None)
    weekday = next((at for at, name in enumerate(DAY_NAMES) if day in (name, name[:3])), None)
    try:
        date = read_date(day, "period", lambda: None) if day and weekday is None else None
    except InputError:
        example = "like 3, 5 to 8, 2027-05-14, Saturday or Friday 16:30"
        raise InputError(f"periods are written {example}, not '{shortened(text)}'") from None
    if season.first_day is None:
        raise InputError(f"'{text}' needs a season with dates; give a calendar, or period numbers")
    start = read_time(time, "time") if time else None
    return [
        at + 1
        for at, period in enumerate(season.periods)
        if (own := season.date(at))
        and date in (None, own)
        and weekday in (None, own.weekday())
        and start in (None, period.sitting.start)
    ]
