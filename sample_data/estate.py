"""Invented rooms, durations and rules for the synthetic university."""

import random

import pandas as pd

from engine.exams.rooms import Room
from engine.exams.rules import Kind, Policy, Rule
from engine.files.exams.rooms import durations_table, rooms_table
from engine.files.exams.rules import rules_table
from sample_data.campus import Campus

FOLDER = "synthetic_rooms"
SEED = 6
MINUTES = {90: 2, 120: 5, 180: 3}
"""Lengths of exams, and how common each is."""
EVENINGS = (3, 6, 9, 12, 15, 19, 22, 25, 28, 31)
FIRST_WEEK = tuple(range(1, 17))
SATURDAY = 16

ROOMS = (
    Room("Sports Hall", 320, closed=(SATURDAY,), site="Park"),
    Room("Studio", 70, site="Park"),
    Room("Great Hall", 240, closed=(13, 14, 15), site="Centre"),
    Room("Library Hall", 140, site="Centre"),
    Room("Senate Room", 60, penalty=40, site="Centre"),
    Room("Lecture Theatre A", 120, site="Science"),
    Room("Lecture Theatre B", 90, site="Science"),
    Room("Computer Lab", 160, site="Science", reserved=True),
    Room("Town Hall", 200, penalty=400, closed=EVENINGS, site="Town"),
)
RULES = (
    Rule(Kind.PIN, ("LW101",), (1,)),
    Rule(Kind.ALLOW, ("BU301", "BU302"), FIRST_WEEK),
    Rule(Kind.FORBID, ("PL101", "HI101"), (15, SATURDAY)),
    Rule(Kind.SAME_PERIOD, ("ME302", "LA302")),
    Rule(Kind.DIFFERENT_PERIODS, ("CH301", "EN301", "PS301")),
    Rule(Kind.BEFORE, ("MA101", "MA102", "PH102")),
    Rule(Kind.AFTER, ("EC302", "EC301")),
    Rule(Kind.CROSS_LISTED, ("PO305", "SO305")),
    Rule(Kind.IN_ROOMS, ("CS203", "CS304", "GE303"), rooms=("Computer Lab",)),
    Rule(Kind.ALONE, ("LA103", "LA104", "LA105")),
    Rule(Kind.SEAT_CAP, periods=(SATURDAY,), amount=500),
    Rule(Kind.PERIOD_PENALTY, periods=EVENINGS, amount=30),
)
POLICY = Policy(most_rooms=3, large_exams=20, late_periods=6)


def estate_tables(campus: Campus) -> dict[str, pd.DataFrame]:
    """Each sample file's contents, by its path."""
    dice = random.Random(SEED)
    exams = sorted(module.code for own in campus.modules.values() for module in own)
    minutes = dice.choices(list(MINUTES), list(MINUTES.values()), k=len(exams))
    durations = dict(zip(exams, minutes, strict=True))
    return {
        f"{FOLDER}/rooms.csv": rooms_table(ROOMS),
        f"{FOLDER}/durations.csv": durations_table(exams, durations),
        f"{FOLDER}/rules.csv": rules_table(RULES, POLICY),
    }
