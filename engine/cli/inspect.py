"""`slotwise inspect`."""

from dataclasses import asdict

import click

from engine.cli import courses
from engine.cli.options import Inputs, json_option, problem_options
from engine.cli.terminal import print_figures, print_json
from engine.common import counted, listed
from engine.exams.model.problem import Problem
from engine.exams.reports.overview import counts, hardest_exams
from engine.files.exams.kinds import KINDS
from engine.files.in_use import tracking_files
from engine.files.reading.report import TableRead


@click.command()
@problem_options
@json_option
def inspect(inputs: Inputs, as_json: bool) -> None:
    """Show what was read from INPUT, and from every table that comes with it."""
    if courses.takes(inputs.path):
        return courses.inspect(inputs.path, as_json)
    with tracking_files() as files:
        problem = inputs.problem()
    enrolments = problem.enrolments
    clique = [problem.exams[exam] for exam in enrolments.clique]
    figures = counts(enrolments) | {"periods": len(problem.season), "least_periods": len(clique)}
    held = {"rooms": len(problem.rooms), "seats": sum(room.seats for room in problem.rooms)}
    held |= {n: kind.count(problem) for n, kind in KINDS.items() if kind.clear and n not in held}
    held |= {"possibilities": len(problem.possibilities)}
    if as_json:
        tables = list(map(asdict, files.tables))
        print_json({**figures, "clique": clique, **held, "tables": tables})
        return
    figures |= {name: count for name, count in held.items() if count}
    print_figures(
        {name.replace("_", " ").capitalize(): f"{count:,}" for name, count in figures.items()}
        | _details(problem)
        | {
            "Need a period each": listed(clique, 60),
            "Hardest exams": listed(hardest_exams(enrolments)["exam"].head(5)),
        }
    )
    for table in files.tables:
        click.echo(_origin(table))


def _details(problem: Problem) -> dict[str, str]:
    """Enough of each table to see at a glance that it was read rightly."""
    season, minutes = problem.season, sorted(set(problem.durations.values()))
    sittings = sorted({period.sitting for period in season.periods})
    details = {
        "Season": season.summary,
        "Times": listed(map(str, sittings)) if season.first_day else "",
        "Room list": listed(f"{room.name} ({room.seats:,})" for room in problem.rooms),
        "Exams last": f"{listed(map(str, minutes))} minutes" if minutes else "",
    }
    return {name: text for name, text in details.items() if text}


def _origin(table: TableRead) -> str:
    roles = "; ".join(f"{role}: {listed(own, 3)}" for role, own in table.columns.items())
    header = f"header in row {table.header_row}" if table.header_row else "no header"
    size = counted(table.entries, "entry", "entries")
    return f"Read {table.table} from {table.place}: {size}, {header}" + f" ({roles})" * bool(roles)
