"""Tables on screen."""

from typing import Any

import pandas as pd
import streamlit as st

HEADER_PIXELS, ROW_PIXELS = 38, 35
PAIR = {"exam_a": "One exam", "exam_b": "The other"}


def show_table(table: pd.DataFrame, **options: Any) -> Any:
    """A table with its column names as words. The options are those of `st.dataframe`."""
    words = {name: (name[:1].upper() + name[1:]).replace("_", " ") for name in table.columns}
    return st.dataframe(table.rename(columns=words | PAIR), hide_index=True, **options)


def height_for(rows: int, most: int) -> int:
    """In pixels, so that a short table has no empty rows."""
    return min(most, HEADER_PIXELS + ROW_PIXELS * rows)
