"""The plan for a file of enrolments: what the user has said of it, and a guess at the rest."""

from dataclasses import replace

from engine.common import listed
from engine.errors import InputError, located
from engine.files.exams.layouts.headed import (
    grid_places,
    is_unique,
    layout_of,
    named_places,
    pair_places,
)
from engine.files.exams.layouts.plan import (
    GRIDS,
    LAYOUTS,
    LINES,
    LISTS,
    PAIRS,
    Layout,
    Places,
    Plan,
    column,
    layout_named,
    sample_below,
)
from engine.files.exams.layouts.unheaded import unheaded_plan
from engine.files.reading.cells import header_key, shortened
from engine.files.reading.hints import Hints
from engine.files.reading.limits import check_count
from engine.files.reading.sheets import HEAD_ROWS, HEADER_WITHIN, Sheet, is_remark, sheets_of
from engine.files.reading.source import Source
from engine.files.reading.tables import Header

OWN_SHEETS = ("enrolments", "enrollments")
ROLES = tuple(dict.fromkeys(r for each in LAYOUTS.values() for r in each.needs + each.may_have))


def guess_plan(source: Source) -> Plan:
    hints = source.hints
    with located(source.name):
        layout = layout_named(hints.layout) if hints.layout else None
        if unknown := [role for role in hints.columns if role not in ROLES]:
            raise InputError(
                f"a column cannot be the '{unknown[0]}'; the roles are {listed(ROLES)}"
            )
        sheets = sheets_of(source, hints.sheet)
        sheets = [each for each in sheets if header_key(each.name) in OWN_SHEETS] or sheets
        if hints.header_row is not None:
            sheets = _reaching(sheets, hints.header_row)
        plans = [plan for sheet in sheets if (plan := _headed_plan(sheet, hints, layout))]
        if not plans:
            fullest = max(sheets, key=lambda each: len(each.utf8))
            check_count("columns", max(map(len, fullest.head), default=0))
            return _with_given(unheaded_plan(fullest, hints.header_row, layout), hints)
    sure = [plan for plan in plans if not plan.doubt] or plans
    if len(sure) > 1 and sure[0].sheet.name:
        names = tuple(plan.sheet.name for plan in sure)
        return replace(sure[0], doubt=f"the sheets {listed(names)} hold enrolments", rivals=names)
    return sure[0]


def _reaching(sheets: list[Sheet], header_row: int) -> list[Sheet]:
    if not 0 <= header_row <= HEAD_ROWS:
        raise InputError(f"the header row must be from 1 to {HEAD_ROWS}, or 0 for none")
    reaching = [each for each in sheets if not header_row or any(each.head[header_row - 1 :][:1])]
    if not reaching:
        raise InputError("this row is empty, so it cannot be the header", row=header_row)
    return reaching


def _headed_plan(sheet: Sheet, hints: Hints, layout: Layout | None) -> Plan | None:
    """The plan of the first row that names all the columns of some layout."""
    if layout is LINES or hints.header_row == 0:
        return None
    numbers = [hints.header_row] if hints.header_row else range(1, HEADER_WITHIN + 1)
    plans: list[Plan] = []
    for number in numbers:
        header = sheet.head[number - 1] if number <= len(sheet.head) else []
        if len(header) < 2 or (is_remark(header) and header[0] != "#"):
            continue
        # A row of group names may stand right above the header, so the next row is tried too.
        if plans and number > plans[0].header_row + 1:
            break
        if plan := _plan_under(sheet, number, hints, layout):
            plans.append(plan)
    return max(plans, key=lambda plan: len(plan.headers) - len(plan.unused), default=None)


def _plan_under(sheet: Sheet, number: int, hints: Hints, layout: Layout | None) -> Plan | None:
    header, rows = Header(sheet.head[number - 1]), sample_below(sheet, number)
    check_count("columns", len(header), sheet.place, number)
    try:
        given = _given_places(header, hints)
    except InputError:
        return None
    places = named_places(header, rows)
    if layout in (None, PAIRS) and (pairs := pair_places(header, rows)):
        found, places = PAIRS, pairs
    elif layout in (None, *GRIDS) and (grid := grid_places(header, rows, places)):
        found, places = grid
    elif places or any(isinstance(each, str) and not each.isdecimal() for each in _asked(hints)):
        found = layout_of(header, rows, places | given)
    else:
        return None
    plan = _fitted(Plan(sheet, number, layout or found), places, given)
    return None if plan.lacking else replace(plan, doubt="" if layout else _doubt(plan))


def _fitted(plan: Plan, guessed: Places, given: Places) -> Plan:
    """The user's columns, and the guessed ones that are left for the layout's other roles."""
    taken = {at for places in given.values() for at in places}
    free = {role: tuple(at for at in own if at not in taken) for role, own in guessed.items()}
    roles = sorted(plan.layout.needs + plan.layout.may_have, key=ROLES.index)
    return replace(plan, places={r: at for r in roles if (at := (free | given).get(r))})


def _with_given(plan: Plan, hints: Hints) -> Plan:
    given = _given_places(plan.headers, hints)
    if not given:
        return plan
    layout = plan.layout
    if not hints.layout:
        layout = layout_of(Header(plan.body.header), plan.sample, plan.places | given)
    settled = all(role in given for role in layout.needs)
    plan = replace(plan, layout=layout, doubt="" if settled else plan.doubt)
    return _fitted(plan, plan.places, given)


def _doubt(plan: Plan) -> str:
    """Tables that have the headers of enrolments, and are something else."""
    if plan.layout in LISTS and plan.layout.spread:
        places = plan.places[plan.layout.spread]
        lists = len(places) > 1 or max(map(len, plan.sample), default=0) > len(plan.headers)
        cells = column(plan.sample, places[0])
        if cells and not lists and all(each.isdecimal() and len(each) < 5 for each in cells):
            return f"the column {plan.headers[places[0]]} seems to hold counts, and not lists"
    if plan.layout in GRIDS:
        down = plan.places.get("exam" if plan.layout.spread == "student" else "student", ())
        if down and plan.sample and set(column(plan.sample, down[0])) <= set(plan.headers):
            return "its rows and columns have the same names; give exam_a, exam_b and students"
        if down and not is_unique(plan.sample, down):
            return "it looks like a grid, but some of its rows have the same name"
    return ""


def _asked(hints: Hints, role: str | None = None) -> list[str | int]:
    values = [each for name, each in hints.columns.items() if role in (None, name)]
    return [
        each
        for value in values
        for each in ([value] if isinstance(value, str | int) else value)
        if each != ""
    ]


def _given_places(headers: list[str], hints: Hints) -> Places:
    return {
        role: tuple(_place(headers, each) for each in _asked(hints, role)) for role in hints.columns
    }


def _place(headers: list[str], given: str | int) -> int:
    """Text is a header if there is one like it, and else may be a number."""
    name = str(given)
    if isinstance(given, str) and given in headers:
        return headers.index(given)
    if name.isdecimal() and len(name) < 9 and 1 <= int(name) <= len(headers):
        return int(name) - 1
    keys = [header_key(each) for each in headers]
    if header_key(name) in keys:
        return keys.index(header_key(name))
    raise InputError(
        f"there is no column '{name}'; there are {listed(map(shortened, headers), 20)}"
    )
