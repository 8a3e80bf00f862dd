"""Buttons that download. A file is made only when its button is pressed."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import pandas as pd
import streamlit as st

from engine.files.writing.paths import file_name
from engine.files.writing.tables import csv_bytes
from pages.parts.tables import show_table

MOST_ROWS_SHOWN = 5_000
MEDIA_TYPES = {
    ".csv": "text/csv",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    ".ics": "text/calendar",
    ".html": "text/html",
}


@dataclass(frozen=True)
class Download:
    label: str
    suffix: str
    make: Callable[[], bytes] | None
    """None if the file cannot be made; `note` then says why."""
    note: str


def download_buttons(name: str, downloads: Sequence[Download], *, compact: bool = False) -> None:
    for column, each in zip(st.columns(len(downloads), border=not compact), downloads, strict=True):
        column.download_button(
            each.label,
            each.make or b"",
            file_name(name, suffix=each.suffix),
            MEDIA_TYPES.get(each.suffix, "application/octet-stream"),
            key=f"download-{name}-{each.label}",
            help=each.note if compact else None,
            disabled=each.make is None,
            on_click="ignore",
            icon=":material/download:",
            width="stretch",
        )
        if not compact:
            column.caption(each.note)


def offer_table(label: str, name: str, make: Callable[[], pd.DataFrame]) -> None:
    """A quiet button for a table as CSV."""
    st.download_button(
        label,
        lambda: csv_bytes(make()),
        file_name(name, suffix=".csv"),
        MEDIA_TYPES[".csv"],
        key=f"download-{name}-{label}",
        type="tertiary",
        icon=":material/download:",
        on_click="ignore",
    )


def show_rows(table: pd.DataFrame) -> None:
    """A table that may be too long to send to the browser."""
    show_table(table.head(MOST_ROWS_SHOWN))
    if len(table) > MOST_ROWS_SHOWN:
        st.caption(f"The first {MOST_ROWS_SHOWN:,} of {len(table):,} rows. The file has them all.")


def show_list(table: pd.DataFrame, name: str) -> None:
    """A list on screen, and the whole of it to download."""
    if table.empty:
        st.caption("None.")
    else:
        show_rows(table)
        offer_table(f"Download the {name}", name, lambda: table)
