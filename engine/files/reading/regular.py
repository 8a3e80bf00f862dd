"""A quicker way through a long table in which every line is one whole row."""

import re
from collections.abc import Collection

import pandas as pd
import pyarrow as pa
from pyarrow import csv

from engine.files.reading.sheets import SEPARATORS, Sheet

LEAST_BYTES = 500_000


def regular_columns(
    sheet: Sheet, header_row: int, width: int, places: Collection[int]
) -> dict[int, pd.Categorical] | None:
    """The untidied columns below the header, or None if Arrow might read them differently."""
    data, separator = sheet.utf8, sheet.separator
    if len(data) < LEAST_BYTES or separator not in SEPARATORS:
        return None
    tail = data[-100:]
    end = len(data) - len(tail) + len(tail.rstrip(b"\r\n"))
    start = 0
    for _ in range(header_row):
        start = data.find(b"\n", start) + 1
    top, last = data[:start].splitlines(), data[data.rfind(b"\n", 0, end) + 1 : end]
    open_quote = any(line.count(b'"') % 2 for line in (*top, last))
    spaced_quote = b' "' in data and re.search(rb'[,;|\t\r\n] +"', data)
    if len(top) != header_row or start >= end or open_quote or spaced_quote:
        return None
    names = [str(at) for at in range(width)]
    wanted = {names[at]: pa.dictionary(pa.int32(), pa.string()) for at in places}
    try:
        table = csv.read_csv(
            pa.py_buffer(data)[start:end],
            csv.ReadOptions(column_names=names),
            csv.ParseOptions(delimiter=separator),
            csv.ConvertOptions(column_types=wanted, include_columns=list(wanted)),
        )
    except pa.ArrowInvalid:
        return None
    if table.num_rows != data.count(b"\n", start, end) + 1:
        return None
    return {int(name): column.array for name, column in table.to_pandas().items()}
