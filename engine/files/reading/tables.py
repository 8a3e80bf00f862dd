"""The one way in for every table: named columns of text, with the file's own row numbers."""

import datetime as dt
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import TypeVar

import pandas as pd

from engine.common import listed
from engine.errors import InputError
from engine.files.reading.body import Body
from engine.files.reading.cells import decimal_mark, header_key, read_number, shortened
from engine.files.reading.moments import date_order, read_date, read_minutes, read_time
from engine.files.reading.report import Report
from engine.files.reading.sheets import HEADER_WITHIN, WORKBOOKS, Sheet, sheets_of
from engine.files.reading.source import Source

TABLE_SUFFIXES = (".csv", ".tsv", ".txt", *WORKBOOKS)
Item = TypeVar("Item")
# A remark in brackets after a header is ignored, unless it is a unit that changes the numbers.
_REMARK = re.compile(r"[(\[（](?!\W*(h|hrs?|hours?|%|percent)\W*$).*")


@dataclass(frozen=True)
class Column:
    """A column that a reader wants, and the other headers that it goes by, the best first."""

    name: str
    aliases: tuple[str, ...] = ()
    required: bool = True
    examples: tuple[str, ...] = ()
    """Its cells in the rows of the table's template."""

    @cached_property
    def keys(self) -> list[str]:
        return [header_key(each) for each in (self.name, *self.aliases)]


class Header(list[str]):
    """A row's cells, as the names of columns."""

    @cached_property
    def keys(self) -> list[str]:
        return [header_key(cell) for cell in self]

    @cached_property
    def _lookups(self) -> list[dict[str, int]]:
        """The first place of each key: of whole cells, and of cells without their remark."""
        bare = [header_key(_REMARK.sub("", cell.casefold())) for cell in self]
        return [{key: at for at, key in [*enumerate(keys)][::-1]} for keys in (self.keys, bare)]

    def find(self, columns: Sequence[Column]) -> dict[str, int]:
        """Where each of the columns is, of those that are here."""
        places: dict[str, int] = {}
        for column in columns:
            found = [each[key] for each in self._lookups for key in column.keys if key in each]
            if free := [place for place in found if place not in places.values()]:
                places[column.name] = free[0]
        return places


def template(columns: Sequence[Column]) -> pd.DataFrame:
    """A small table to fill in, which its reader accepts as it is."""
    return pd.DataFrame(
        {each.name: pd.Series(each.examples, dtype=object) for each in columns}
    ).fillna("")


@dataclass(frozen=True)
class Row:
    """One row's cells. Each method reads a cell as one type, or says why it cannot."""

    cells: dict[str, str]
    decimal_mark: Callable[[str, bool], str | None] = lambda column, whole: None
    date_order: Callable[[str], str | None] = lambda column: None
    notes: list[str] = field(default_factory=list)

    def has(self, column: str) -> bool:
        return bool(self.cells.get(column))

    def text(self, column: str) -> str:
        if not self.has(column):
            raise InputError(f"the {column} is missing")
        return self.cells[column]

    def number(self, column: str) -> float:
        return self._number(column, whole=False)

    def whole(self, column: str, least: int = 0, most: int = 10**9) -> int:
        return self._within(column, self._number(column, whole=True), least, most)

    def minutes(self, column: str, least: int = 1, most: int = 24 * 60) -> int:
        """A length of time, such as 90, 1:30 or 1.5 hours."""
        value = read_minutes(self.text(column))
        if value is None:
            return self.whole(column, least, most)
        return self._within(column, value, least, most)

    def date(self, column: str) -> dt.date:
        return read_date(self.text(column), column, lambda: self.date_order(column))

    def time(self, column: str) -> dt.time:
        return read_time(self.text(column), column)

    def note(self, message: str) -> None:
        """Tell the user that this row was merged or skipped, and why."""
        self.notes.append(message)

    def _number(self, column: str, *, whole: bool) -> float:
        return read_number(
            self.text(column), column, lambda: self.decimal_mark(column, whole), whole=whole
        )

    def _within(self, column: str, value: float, least: int, most: int) -> int:
        if not (value.is_integer() and least <= value <= most):
            span, cell = f"from {least:,} to {most:,}", shortened(self.text(column))
            raise InputError(f"the {column} must be a whole number {span}, not {cell}")
        return int(value)


@dataclass(frozen=True)
class Table:
    """The wanted columns that a file has, as trimmed text. The index is the row's number."""

    file: str
    cells: pd.DataFrame
    report: Report = field(default_factory=Report)
    given_date_order: str | None = None

    def each(self, read: Callable[[Row], Item]) -> list[Item]:
        """Read every row. An error names the file and the row."""
        items, names = [], list(self.cells.columns)
        noted: dict[str, list[int]] = defaultdict(list)
        spellings = cache(self._decimal_mark), cache(self._date_order)
        for number, *cells in self.cells.itertuples(name=None):
            row = Row(dict(zip(names, cells, strict=True)), *spellings)
            try:
                items.append(read(row))
            except InputError as error:
                place = error.file or self.file, error.row or number
                raise InputError(error.cause, *place) from error
            for message in row.notes:
                noted[message].append(number)
        for message, rows in noted.items():
            self.note(message, rows)
        return items

    def note(self, message: str, rows: Iterable[int] = ()) -> None:
        """Tell the user of something that was merged, skipped or not known."""
        self.report.note(self.file, message, rows)

    def _decimal_mark(self, column: str, whole: bool) -> str | None:
        """Other columns may hold codes like 1.01, so they have no say about a count."""
        own = decimal_mark(self.cells[column])
        return own if own or whole else decimal_mark(self.cells.to_numpy().ravel())

    def _date_order(self, column: str) -> str | None:
        return date_order(self.cells[column]) or self.given_date_order


def read_table(
    source: Source, columns: Sequence[Column], sheet: str | None = None, *, only: bool = False
) -> Table:
    """Find the columns in a text file or workbook. The named sheet is tried first, or `only`."""
    sheets = sheets_of(source, sheet if only else None)
    headers = [_best_header(each, columns) for each in sheets]
    whole = [each for each in headers if not _missing(each[1], columns)]
    named = [
        each for each in whole if sheet and header_key(each[0].sheet.name) == header_key(sheet)
    ]
    if not whole:
        raise _no_header(*max(headers, key=lambda each: len(each[1])), columns)
    body, places = max(named or whole, key=lambda each: len(each[1]))
    if not named and body.sheet.name and len(whole) > 1:
        others = listed(each.sheet.name for each, _ in whole if each is not body)
        source.note(f"only the sheet {body.sheet.name} was read, not {others}")
    unused = [cell for at, cell in enumerate(body.header) if cell and at not in places.values()]
    source.report.unused(body.sheet.place, unused)
    cells = body.columns(places).astype(object)
    return Table(body.sheet.place, cells, source.report, source.hints.date_order)


def _best_header(sheet: Sheet, columns: Sequence[Column]) -> tuple[Body, dict[str, int]]:
    """The first of the top rows that names the most columns, required ones before others."""
    found = [Header(row).find(columns) for row in sheet.head[:HEADER_WITHIN]] or [{}]
    best = max(found, key=lambda places: (-len(_missing(places, columns)), len(places)))
    return Body(sheet, found.index(best) + 1), best


def _missing(places: dict[str, int], columns: Sequence[Column]) -> list[str]:
    absent = [each.name for each in columns if each.required and each.name not in places]
    return absent if places else absent or [each.name for each in columns]


def _no_header(body: Body, places: dict[str, int], columns: Sequence[Column]) -> InputError:
    needed = listed(_missing({}, columns))
    cause = f"no header row was found; it needs the columns {needed}"
    if not places:
        return InputError(cause, body.sheet.place, 1)
    cause += f", and this row lacks {listed(_missing(places, columns))}"
    return InputError(cause, body.sheet.place, body.header_row)
