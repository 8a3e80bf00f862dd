"""Every layout with students as one table: a line for each student and exam, indexed by row."""

import re
from collections.abc import Callable, Iterator, Sequence

import pandas as pd

from engine.errors import InputError
from engine.files.exams.layouts.headers import NO, YES, as_mark
from engine.files.exams.layouts.plan import GRIDS, LISTS, Plan
from engine.files.reading.cells import Tidied, shortened, tidy
from engine.files.reading.limits import MOST, check_count

_WORD = re.compile(r"(?<!\S)[A-Z]{2,}\s\d\S*|\S+")
_WRAPPING = "[]{}'\" "


def keys_of(plan: Plan) -> pd.DataFrame:
    """Each row's cells for the roles of which it has one. Several columns are joined."""
    roles = {role: at for role, at in plan.places.items() if at and role != plan.layout.spread}
    cells = plan.body.columns({str(at): at for places in roles.values() for at in places})
    joined = {role: _joined([cells[str(at)] for at in places]) for role, places in roles.items()}
    return pd.DataFrame(joined, cells.index)


def _joined(parts: list[pd.Series]) -> pd.Series:
    """'MATH 101' from MATH and 101, and nothing if a part is missing."""
    if len(parts) == 1:
        return parts[0]
    codes = [" ".join(each) if all(each) else "" for each in zip(*map(list, parts), strict=True)]
    return pd.Series(codes, parts[0].index, dtype=object)


def spread_of(plan: Plan) -> pd.Series:
    """The many exams or students of each row, one to a line."""
    cells_of = _marked(plan) if plan.layout in GRIDS else _written(plan)
    rows: list[int] = []
    values: list[str] = []
    for number, row in plan.body.rows():
        try:
            values += cells_of(row)
        except InputError as error:
            raise InputError(error.cause, plan.sheet.place, number) from error
        rows += [number] * (len(values) - len(rows))
        if len(values) > MOST["enrolments"]:
            check_count("enrolments", len(values), plan.sheet.place, number)
    return pd.Series(values, pd.Index(rows, dtype="int64"), dtype=object)


def spread_places(plan: Plan) -> tuple[int, ...]:
    return plan.places.get(plan.layout.spread or "", ())


def _own_cells(plan: Plan) -> Callable[[list[str]], list[str]]:
    places = spread_places(plan)
    beyond = (len(plan.headers) if places else 0) if plan.runs_on else None
    return lambda row: (
        [row[at] for at in places if at < len(row)] + ([] if beyond is None else row[beyond:])
    )


def _written(plan: Plan) -> Callable[[list[str]], Iterator[str]]:
    own, tidied = _own_cells(plan), Tidied().__getitem__
    if plan.layout not in LISTS:
        return lambda row: filter(None, map(tidied, own(row)))
    split = _splitter([own(row) for _, row in plan.body.rows()])
    return lambda row: filter(
        None,
        (tidied(piece.strip(_WRAPPING)) for each in own(row) for piece in split(_tidy_list(each))),
    )


def _tidy_list(cell: str) -> str:
    """A list's line breaks part its items, so they are kept from being tidied into spaces."""
    return tidy(re.sub(r"[\r\n\t]+", ";", cell.strip()))


def _splitter(rows: Sequence[list[str]]) -> Callable[[str], list[str]]:
    """What parts the items of these lists: punctuation if any has it, and else spaces."""
    text = " ".join(_tidy_list(cell) for row in rows for cell in row)
    if re.search("[;|]", text):
        # Among names like 'Smith, Ann; Jones, Bo' a comma parts nothing.
        return re.compile("[;|,]" if re.search(r"\d", text) else "[;|]").split
    if "," in text or any(sum(map(bool, row)) > 1 for row in rows):
        return re.compile(",").split
    return _WORD.findall


def _marked(plan: Plan) -> Callable[[list[str]], Iterator[str]]:
    if not plan.header_row:
        raise InputError("a grid needs a header row that names its columns", plan.sheet.place)
    names = [(at, plan.headers[at]) for at in spread_places(plan)]

    def ticked(row: list[str]) -> Iterator[str]:
        for at, name in names:
            if row[at] in NO:
                continue
            if (mark := as_mark(tidy(row[at]))) in YES:
                yield name
            elif mark not in NO:
                raise InputError(f"under {name} there must be 0 or 1, not '{shortened(row[at])}'")

    return ticked
