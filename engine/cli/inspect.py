"""`slotwise inspect`."""

import click

from engine.cli import courses
from engine.cli.options import Inputs, json_option, problem_options
from engine.cli.terminal import print_figures, print_json
from engine.common import listed
from engine.exams.reports.overview import counts, hardest_exams


@click.command()
@problem_options
@json_option
def inspect(inputs: Inputs, as_json: bool) -> None:
    """Show what was read from INPUT."""
    if courses.takes(inputs.path):
        return courses.inspect(inputs.path, as_json)
    problem = inputs.problem()
    enrolments = problem.enrolments
    clique = [problem.exams[exam] for exam in enrolments.clique]
    figures = counts(enrolments) | {"periods": len(problem.season), "least_periods": len(clique)}
    if as_json:
        print_json({**figures, "clique": clique})
        return
    print_figures(
        {name.replace("_", " ").capitalize(): f"{count:,}" for name, count in figures.items()}
        | {
            "Need a period each": listed(clique, 60),
            "Hardest exams": listed(hardest_exams(enrolments)["exam"].head(5)),
        }
    )
