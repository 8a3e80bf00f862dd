import datetime as dt
from dataclasses import replace

import pytest

from engine.errors import InputError
from engine.exams.model.enrolments import Enrolments
from engine.exams.model.policy import Policy
from engine.exams.model.problem import Problem
from engine.exams.model.rooms import Room
from engine.exams.model.season import Season
from engine.exams.model.timetable import Seating
from engine.exams.rules import RULES
from engine.exams.rules.relations import Before
from engine.exams.rules.seats import InRooms
from engine.files.exams import timetables
from engine.files.exams.durations import DURATION_COLUMNS, durations_table, read_durations
from engine.files.exams.periods import read_periods
from engine.files.exams.rooms import (
    ROOM_COLUMNS,
    read_rooms,
    rooms_in,
    rooms_table,
)
from engine.files.exams.rules import RULE_COLUMNS, rules_table, with_rules
from engine.files.exams.timetables import read_timetable
from engine.files.reading.tables import Row, template
from engine.files.writing.tables import csv_bytes, workbook_bytes
from engine.workspace.samples import SAMPLES
from tests.makers import source

SEASON = Season.numbered(6).on_weekdays_from(dt.date(2027, 5, 14))
ODD = ("=A; 1", 'B, "two"', "007")
PROBLEM = Problem(
    Enrolments.of({"s": ["CS101", "MA101", *ODD]}),
    SEASON,
    rooms=(Room("Great Hall", 9), Room("x; y", 2, 0.125, (1, 2, 3, 5), "Park", reserved=True)),
)


def as_csv(table):
    return source(csv_bytes(table))


def as_workbook(table):
    return source(workbook_bytes({"Sheet": table}), "book.xlsx")


@pytest.mark.parametrize("written", [as_csv, as_workbook])
def test_what_is_written_is_read_back(written):
    odd_rules = (Before(ODD), InRooms(ODD[:1], rooms=("x; y", "Great Hall")))
    odd = replace(PROBLEM, rules=odd_rules, durations={"007": 90}, policy=Policy(2, 0.5))
    sample = SAMPLES["people"].project().problem
    assert {rule.kind for rule in sample.rules} == set(RULES)
    for problem in (odd, sample):
        assert read_rooms(written(rooms_table(problem.rooms)), problem.season) == problem.rooms
        minutes = written(durations_table(problem.exams, problem.durations))
        assert read_durations(minutes, problem.exams) == problem.durations
        bare = replace(problem, rules=(), policy=Policy())
        read = with_rules(bare, written(rules_table(problem.rules, problem.policy)))
        assert (read.rules, read.policy) == (problem.rules, problem.policy)


def test_templates_are_read_as_they_are():
    assert read_rooms(as_csv(template(ROOM_COLUMNS)), SEASON)[1].reserved
    assert read_durations(as_csv(template(DURATION_COLUMNS)), PROBLEM.exams)["MA101"] == 90
    assert len(with_rules(PROBLEM, as_csv(template(RULE_COLUMNS))).rules) == 3
    assert read_timetable(as_csv(template(timetables.COLUMNS)), PROBLEM).periods["MA101"] == 2


@pytest.mark.parametrize(
    ("cell", "periods"),
    [
        ("1, 3-4; 6", (1, 3, 4, 6)),
        ("All", (1, 2, 3, 4, 5, 6)),
        ("Mon", (4, 5, 6)),
        ("2027-05-14", (1, 2, 3)),
        ("17 May 2027 13:00; Friday 9:00", (1, 5)),
        ("17:00", (3, 6)),
        ("46521", (1, 2, 3)),  # Excel's number for 14 May 2027
        ("2; 46524 13:00", (2, 5)),
    ],
)
def test_periods_by_number_date_and_time(cell, periods):
    named = read_periods(Row({"periods": cell}), "periods", SEASON)
    assert tuple(period + 1 for period in SEASON.periods_at(named)) == periods


def rules(text):
    return with_rules(PROBLEM, source(f"rule,exams,periods,rooms,amount\nalone,CS101,,,\n{text}"))


def rooms(text):
    return read_rooms(source(f"room,seats,closed,reserved\nHall,5,,\n{text}"), SEASON)


def durations(text):
    return read_durations(source(f"exam,minutes\nCS101,1:30\n{text}"), PROBLEM.exams)


def timetable(text, **options):
    lines = f"exam,period,date,start,room,seats\nCS101,1,,,,\n{text}"
    return read_timetable(source(lines), PROBLEM, **options)


@pytest.mark.parametrize(
    ("read", "row", "cause"),
    [
        (rules, "pinn,CS101,1,,", "there is no rule 'pinn'"),
        (rules, "pin,CS101,7,,", "no period 7"),
        (rules, "pin,CS101,0,,", "no period 0"),
        (rules, "allow,CS101,4-2,,", "run backwards"),
        (rules, "allow,CS101,soon,,", "periods are written like"),
        (rules, "allow,CS101,Sunday,,", "no period at 'sunday'"),
        (rules, "before,,,,", "at least two exams"),
        (rules, "in rooms,CS101,,Shed,", "room Shed is not in the rooms"),
        (rules, "seat cap,,1,,", "needs an amount"),
        (rules, "most rooms,CS101,,,2", "takes no exams"),
        (rules, "most rooms,,,,0", "from 1"),
        (rooms, "Hall,5,,", "listed twice"),
        (rooms, "Lab,-1,,", "whole number"),
        (rooms, "Lab,1,,perhaps", "yes or no"),
        (durations, "CS101,60", "60 minutes here and 90 above"),
        (timetable, "OLD1,1,,,,", "not in the enrolments"),
        (timetable, "CS101,2,,,,", "at 13:00 here and in the period on Fri 14 May at 09:00 above"),
        (timetable, "MA101,,2027-05-15,09:00,,", "no period on 2027-05-15"),
        (timetable, "MA101,2,,,Great Hall,3; 4", "a whole number for each room"),
    ],
)
def test_bad_input_names_its_row(read, row, cause):
    with pytest.raises(InputError, match=cause) as caught:
        read(row)
    assert (caught.value.file, caught.value.row) == ("table.csv", 3)


def test_names_are_found_as_people_write_them():
    assert rules("Same_Period,cs101 MA101 7,,,").rules[1].exams == ("CS101", "MA101", "007")


def test_a_site_is_the_same_in_any_letter_case():
    read = read_rooms(source("room,seats,site\nA,1,Centre\nB,1,CENTRE\n"), SEASON)
    assert [room.site for room in read] == ["Centre", "Centre"]


def test_last_years_timetable_by_date_with_a_row_for_each_room():
    rows = (
        "OLD1,1,,,,\nMA101,,2027-05-17,13:00,great hall,1\nMA101,5,,,Gone,\n7,,2026-05-17,09:00,,"
    )
    read = timetable(rows, earlier=True)
    assert PROBLEM.align(read).periods == {"CS101": 1, "MA101": 5, "007": len(SEASON) + 1}
    assert read.rooms == {"MA101": (Seating("Great Hall", 1), Seating("Gone"))}


def test_rooms_edited_on_screen_count_rows_from_1():
    table = rooms_table(PROBLEM.rooms).assign(reserved=[None, True])
    assert rooms_in(table, SEASON) == PROBLEM.rooms
    assert rooms_in(table[:0], SEASON) == ()
    with pytest.raises(InputError, match="The rooms, row 2: the seats is missing"):
        rooms_in(table.assign(seats=[9, None]), SEASON)
