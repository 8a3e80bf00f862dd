"""The preferences table: a row for each objective."""

from pathlib import Path

import pandas as pd

from engine.common import listed
from engine.errors import InputError, located
from engine.exams.objectives import objective_named
from engine.exams.preferences.criteria import Criterion, Preferences, check_threshold
from engine.exams.preferences.presets import PRESETS
from engine.files.projects.archive import is_project, read_project
from engine.files.reading.source import FilePath, Source
from engine.files.reading.tables import Column, Row, read_table
from engine.fuzzy.compromise import Compromise
from engine.fuzzy.weighting import Family, Weighting

COLUMNS = (
    Column("objective"),
    Column("weight", ("a",)),
    Column("function", ("family",), required=False),
    Column("floor", ("d",), required=False),
    Column("threshold", ("m",), required=False),
    Column("p", required=False),
    Column("theta", ("θ",), required=False),
)


def preferences_named(name: FilePath) -> Preferences:
    """A preset's preferences, or else those in the table or project of that name."""
    if preset := PRESETS.get(str(name).strip().lower()):
        return preset.preferences
    if not Path(name).suffix:
        raise InputError(f"there is no preset '{name}'; give a table, or one of {listed(PRESETS)}")
    source = Source.at(name)
    return read_project(source).preferences if is_project(name) else read_preferences(source)


def read_preferences(source: Source) -> Preferences:
    """`p` and `theta` belong to the whole table, so the rows that give them must agree."""
    criteria: dict[str, Criterion] = {}
    settings: dict[str, float] = {}

    def read(row: Row) -> None:
        name = objective_named(row.text("objective")).name
        if name in criteria:
            raise InputError(f"{name} is listed twice")
        weighting = Weighting(row.number("weight"), _family(row), _optional(row, "floor"))
        criteria[name] = Criterion(weighting, _optional(row, "threshold"))
        check_threshold(name, criteria[name].threshold)
        for column in filter(row.has, ("p", "theta")):
            if settings.setdefault(column, row.number(column)) != row.number(column):
                raise InputError(f"{column} is {settings[column]:g} in an earlier row")
        Compromise((Weighting(),), **settings)  # checks them while the row is known

    with located(source.name):
        read_table(source, COLUMNS, "preferences").each(read)
        return Preferences(criteria, **settings)


def preferences_table(preferences: Preferences) -> pd.DataFrame:
    """The table that `read_preferences` reads. An empty floor or threshold is the usual one."""
    return pd.DataFrame(
        {
            "objective": name,
            "weight": each.weighting.weight,
            "function": each.weighting.family.value,
            "floor": each.weighting.floor,
            "threshold": each.threshold,
            "p": preferences.p,
            "theta": preferences.theta,
        }
        for name, each in preferences.criteria.items()
    )


def _optional(row: Row, column: str) -> float | None:
    return row.number(column) if row.has(column) else None


def _family(row: Row) -> Family:
    word = row.text("function").lower() if row.has("function") else Family.POWER
    if word not in list(Family):
        raise InputError(f"there is no function '{word}'; there are {listed(Family)}")
    return Family(word)
