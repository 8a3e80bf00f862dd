import struct
import zipfile

import numpy as np
import pandas as pd
import pytest

from engine.errors import InputError
from engine.files.exams.enrolments import read_enrolments
from engine.files.reading import limits, workbooks
from engine.files.reading.limits import MOST, check_archive, check_enrolments
from engine.files.reading.source import Source
from engine.files.writing import tables as writing
from tests.files.spreadsheets import ods, xls, xlsx, zipped
from tests.makers import source

ROWS = [["student", "exam"], ["ann", "A"]]


def claiming(size):
    """A zip file of 1,000 bytes, whose directory gives another size."""
    data = bytearray(zipped({"part": bytes(1000)}))
    struct.pack_into("<I", data, data.index(b"PK\x01\x02") + 24, size)
    return bytes(data)


def test_the_promised_sizes_are_within_the_limits():
    students = tuple(map(str, range(300_000)))
    check_enrolments(10_000, students, np.arange(2_000_000) % len(students))
    limits.check_count("periods", 200)
    with pytest.raises(InputError, match="too many pairs"):
        check_enrolments(10_000, students, np.arange(2_000_000) % 5_000)


@pytest.mark.parametrize(
    ("what", "most"),
    [("exams", 2), ("students", 2), ("enrolments", 2), ("rows", 2), ("columns", 1), ("cells", 2)],
)
def test_past_a_limit_the_file_is_refused(monkeypatch, what, most):
    monkeypatch.setitem(MOST, what, most)
    with pytest.raises(InputError, match=f"table.csv.*too many {what}: .* the limit is {most}"):
        read_enrolments(source("student,exam\nann,A\nbob,B\ncy,C\n"))


@pytest.mark.parametrize("name", ["a.stu", "a.csv"])
def test_one_student_with_thousands_of_exams(name):
    text = " ".join(f"E{at}" for at in range(5_000)) + "\nE1 E2\n"
    with pytest.raises(InputError, match="student 1 has 5,000 exams"):
        read_enrolments(source(text, name))


def test_a_huge_file_is_not_even_opened(tmp_path):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(2**30)
    with pytest.raises(InputError, match="too many megabytes: at least 1,024"):
        Source.at(tmp_path / "huge.csv")


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (claiming(2**32 - 2), "too many megabytes when unpacked"),
        (claiming(2**28), "unpacks to 256 megabytes"),
        (claiming(10), "damaged"),
        (claiming(1000)[:-30], "damaged"),
        (zipped({"part": "a"}, zipfile.ZIP_BZIP2), "packed by a method"),
    ],
    ids=["huge", "packed too well", "false size", "cut short", "bzip2"],
)
def test_a_bad_archive_is_refused_unopened(data, message):
    check_archive("a.xlsx", claiming(1000))
    with pytest.raises(InputError, match=message):
        check_archive("a.xlsx", data)
    with pytest.raises(InputError, match=message):
        read_enrolments(source(data, "a.xlsx"))


@pytest.mark.parametrize(
    "make",
    [
        lambda: xlsx(ROWS, change=lambda book: book.active.cell(1_048_576, 16_384, "x")),
        lambda: xlsx([], change=lambda book: book.active.cell(1_048_576, 16_384, "x")),
        lambda: xlsx(ROWS, change=lambda book: book.active.cell(1_048_576, 80, "x")),
        lambda: ods(ROWS, repeat_rows=500_000, repeat_cells=8_000),
    ],
    ids=["far-off cell", "only a far-off cell", "one within reach", "repeats"],
)
def test_a_workbook_that_spans_too_much_ends_only_its_own_process(make):
    with pytest.raises(InputError, match="spans too many cells"):
        read_enrolments(make())


def test_a_sheet_is_not_given_the_room_that_its_header_claims():
    assert read_enrolments(xls(ROWS, claimed_rows=2**31, claimed_columns=60_000)).exams == ("A",)


def test_a_table_that_runs_on_over_sheets_is_read_whole(monkeypatch):
    for module in (workbooks, writing):
        monkeypatch.setattr(module, "MOST_SHEET_ROWS", 2)
    table = pd.DataFrame({"student": list("abcde"), "exam": "A"})
    assert len(read_enrolments(source(writing.workbook_bytes({"All": table}), "a.xlsx"))) == 5
