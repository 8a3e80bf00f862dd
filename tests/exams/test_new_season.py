import datetime as dt
from dataclasses import replace

from engine.exams.repair.changes import carried_over
from engine.exams.rooms import Room
from engine.exams.rules import Kind, Rule
from engine.exams.season import Season, Sitting
from engine.exams.timetable import Timetable
from tests.makers import problem_of


def days(*numbers, hours=(9, 14)):
    sittings = [Sitting(dt.time(hour), 120) for hour in hours]
    return Season.on_dates([(dt.date(2027, 5, day), each) for day in numbers for each in sittings])


PINNED = replace(
    problem_of("AB"),
    season=days(11, 12, 13),
    rooms=(Room("Hall", 9, closed=(5, 6)),),
    rules=(Rule(Kind.PIN, ("A",), (4,)),),
)


def named(problem):
    return problem.rules[0].periods, problem.rooms[0].closed


def test_rules_and_closures_keep_their_dates():
    assert named(PINNED.with_season(days(10, 11, 12, 13))) == ((6,), (7, 8))
    assert named(PINNED.with_season(days(12, 13))) == ((2,), (3, 4))
    assert named(PINNED.with_season(days(11, 12, 13, hours=(9, 12, 14)))) == ((6,), (7, 9))


def test_other_times_or_wholly_other_dates_keep_the_numbers():
    for season in (days(11, 12, 13, hours=(9, 15)), days(18, 19, 20), Season.numbered(6)):
        assert named(PINNED.with_season(season)) == named(PINNED)


def test_a_rule_whose_date_is_gone_is_stale_and_takes_no_other_date():
    without = PINNED.with_season(days(11, 13))
    assert len(without.stale) == 1
    assert without.rooms[0].closed == (3, 4)
    assert without.with_season(days(10, 11, 13)).stale


def test_cutting_off_the_last_days_and_restoring_them_loses_nothing():
    shorter = PINNED.with_season(days(11))
    assert shorter.stale
    assert shorter.with_season(PINNED.season).fingerprint == PINNED.fingerprint


def test_a_period_far_outside_the_season_stays_outside():
    timetable = Timetable.of({"A": 3, "B": 40})
    assert carried_over(timetable, days(11, 12), days(11, 12)).periods == {"A": 3, "B": 40}
    assert carried_over(timetable, days(11, 12), days(12)).periods == {"A": 1, "B": 3}
