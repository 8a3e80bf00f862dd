"""The settings of `--method tabu`."""

import click

from engine.cli.options import option_group
from engine.exams.solvers.tabu.search import Neighbourhood, Tabu


def _settings(neighbourhood: str | None, tenure: int | None) -> Tabu | None:
    if neighbourhood is None and tenure is None:
        return None
    return Tabu(Neighbourhood(neighbourhood or Neighbourhood.BOTH), tenure)


tabu_options = option_group(
    "tabu",
    _settings,
    click.Option(
        ["--neighbourhood"],
        type=click.Choice([each.value for each in Neighbourhood]),
        help="For tabu: the moves to search [default: both].",
    ),
    click.Option(["--tenure"], type=int, help="For tabu: one tenure, in place of the fuzzy rules."),
)
