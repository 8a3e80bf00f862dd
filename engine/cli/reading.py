"""The flags that say how files are read, and the report on them that goes to stderr."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import click

from engine.errors import InputError
from engine.files.exams.layouts.plan import LAYOUTS
from engine.files.reading.hints import DAY_FIRST, MONTH_FIRST, Hints, hinted
from engine.files.reading.report import LOG

READING_OPTIONS = (
    click.Option(["--layout"], metavar="NAME", help=f"Of INPUT: {', '.join(LAYOUTS)}."),
    click.Option(
        ["--column", "columns"],
        metavar="ROLE=HEADER",
        multiple=True,
        help="Like student=EMPLID or exam=3. May be repeated, also for one role.",
    ),
    click.Option(
        ["--status", "statuses"],
        metavar="VALUE",
        multiple=True,
        help="A status of the enrolments that count. May be repeated.",
    ),
    click.Option(["--sheet"], metavar="NAME", help="The sheet of INPUT that has the enrolments."),
    click.Option(["--header-row"], type=int, help="The row of INPUT's header, or 0 for none."),
    click.Option(["--encoding"], metavar="NAME", help="Of text that is not Unicode, like cp1250."),
    click.Option(
        ["--date-order"], type=click.Choice([DAY_FIRST, MONTH_FIRST]), help="For 03/04/2027."
    ),
)


def apply_reading_options(path: str, options: dict[str, Any]) -> None:
    """Take these flags out of the options. They hold for every file until the command ends."""
    given = {str(each.name): options.pop(str(each.name), None) for each in READING_OPTIONS}
    columns: dict[str, list[str]] = {}
    for each in given["columns"] or ():
        role, equals, header = each.partition("=")
        if not equals:
            raise InputError(f"write --column like student=EMPLID, not '{each}'")
        columns.setdefault(role.strip().lower(), []).append(header.strip())
    given |= {"columns": columns, "statuses": given["statuses"] or None}
    context = click.get_current_context()
    context.with_resource(hinted(path, Hints(**given)))  # type: ignore[arg-type]
    context.with_resource(_notes_on_stderr())


class _Notes(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        click.echo(f"Note: {record.getMessage()}", err=True)


@contextmanager
def _notes_on_stderr() -> Iterator[None]:
    handler, level = _Notes(), LOG.level
    LOG.addHandler(handler)
    LOG.setLevel(logging.INFO)
    try:
        yield
    finally:
        LOG.removeHandler(handler)
        LOG.setLevel(level)
