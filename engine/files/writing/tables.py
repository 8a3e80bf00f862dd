"""The one way out for every table. Users' text is written as text, never as a formula."""

import csv
import io
import re
from collections.abc import Iterable, Mapping
from itertools import chain, count
from typing import Any

import pandas as pd

from engine.files.reading.workbooks import MOST_SHEET_ROWS

MOST_SHEET_NAME = 31
_FORMULA = re.compile(r"'*\s*[=+\-@]")


def csv_bytes(table: pd.DataFrame) -> bytes:
    """UTF-8. Text that a spreadsheet would run gets a leading quote, which reading removes."""
    guarded = table.map(_guarded).rename(columns=_guarded)
    text = guarded.to_csv(index=False, lineterminator="\n")
    # A spreadsheet set to other separators would start a new cell there, unless it is quoted.
    if re.search(r"[;\t\r]\s*[=+\-@]", text):
        text = guarded.to_csv(index=False, lineterminator="\n", quoting=csv.QUOTE_NONNUMERIC)
    # Excel needs the mark to read anything beyond ASCII, and other programs are better without.
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")


def _guarded(cell: object) -> object:
    return f"'{cell.lstrip()}" if isinstance(cell, str) and _FORMULA.match(cell) else cell


def workbook_bytes(sheets: Mapping[str, pd.DataFrame]) -> bytes:
    """An Excel workbook. A table too long for one sheet runs on over more."""
    out = io.BytesIO()
    with pd.ExcelWriter(out, engine="xlsxwriter") as book:
        for name, table in sheets.items():
            for first in range(0, max(1, len(table)), MOST_SHEET_ROWS):
                sheet = book.book.add_worksheet(_sheet_name(name, book.sheets))
                sheet.add_write_handler(str, _write_text)
                rows = table.iloc[first : first + MOST_SHEET_ROWS]
                rows.to_excel(book, sheet_name=sheet.name, index=False, freeze_panes=(1, 0))
                sheet.autofit()
    return out.getvalue()


def _write_text(sheet: Any, row: int, column: int, text: str, *style: Any) -> Any:
    """Left to itself, XlsxWriter takes some text for a formula, a link, or raw XML in <r>."""
    if text.startswith("<r>") and text.endswith("</r>"):
        return sheet.write_rich_string(row, column, "<", "r", text[2:])
    return (sheet.write_string if text else sheet.write_blank)(row, column, text, *style)


def _sheet_name(name: str, taken: Iterable[str]) -> str:
    """A name that Excel allows, and that no other sheet has."""
    allowed = re.sub(r"[\[\]:*?/\\\0-\x1f]", " ", name)
    used = {each.lower() for each in taken}
    endings = chain([""], (f" {number}" for number in count(2)))
    names = (
        (allowed[: MOST_SHEET_NAME - len(ending)].strip("' ") or "Sheet") + ending
        for ending in endings
    )
    return next(each for each in names if each.lower() not in used)
