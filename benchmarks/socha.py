"""Courses by enrolment on the Socha and ITC 2002 problems: `python -m benchmarks.socha --help`."""

import math
from pathlib import Path
from statistics import mean

import click

from benchmarks import common
from engine.courses.enrolment.anneal import anneal
from engine.courses.enrolment.ordering import USUAL_ORDERING, fuzzy_ordering
from engine.courses.timetable import CourseResult
from engine.files.courses.tim import read_tim
from engine.files.reading.source import Source
from engine.fuzzy.orderings import CRITERIA, OrderingSettings
from engine.search.run import Run

WHOLE_GRID_SECONDS = 3600
PUBLISHED = ("ceschia_2012_mean", "goh_2020_mean")


def _cost(result: CourseResult) -> float:
    return result.evaluation.values["cost"] if result.timetable and result.evaluation else math.inf


def _annealed(file: Path, seconds: float, seeds: int) -> tuple[float, float]:
    """The mean cost and seconds. The cost is infinite if any run had no valid timetable."""
    problem = read_tim(Source.at(file))
    results = [anneal(problem, Run.of(seconds, seed=seed)) for seed in range(seeds)]
    return mean(map(_cost, results)), mean(result.seconds for result in results)


@click.group(help=__doc__)
def main() -> None:
    pass


@main.command()
@common.data_argument
@common.time_option
@common.seeds_option
@common.only_option
def default(data: Path, seconds: float, seeds: int, only: str) -> None:
    """The annealer on the Socha problems."""
    folder = common.data_folder(data, "socha")
    common.print_header(["instance", "cost", "seconds", "Ceschia 2012", "Goh 2020"])
    ours = goh = 0.0
    for row in common.reference(folder / "reference.csv", only):
        cost, taken = _annealed(folder / f"{row['instance']}.tim", seconds, seeds)
        ours, goh = ours + cost, goh + float(row["goh_2020_mean"])
        common.print_row(
            [row["instance"], f"{round(cost, 1):g}", f"{taken:.1f}", *map(row.get, PUBLISHED)]
        )
    click.echo(f"\nSum of the costs: {ours:g}, against Goh's {goh:g}")


@main.command()
@common.data_argument
@common.time_option
@common.seeds_option
def itc2002(data: Path, seconds: float, seeds: int) -> None:
    """The annealer on the problems of the 2002 competition."""
    common.print_header(["instance", "valid", "cost"])
    for file in sorted(common.data_folder(data, "itc2002").glob("*.tim")):
        cost, _ = _annealed(file, seconds, seeds)
        common.print_row([file.stem, "yes" if cost < math.inf else "no", f"{cost:g}"])


@main.command()
@common.data_argument
@common.only_option
def ordering(data: Path, only: str) -> None:
    """Each ordering's cost on the Socha problems, and in brackets its reschedulings."""
    folder, names = common.data_folder(data, "socha"), [*CRITERIA, USUAL_ORDERING]
    common.print_header(["instance", *names, "Asmuni 2005", "tuning s"])
    for row in common.reference(folder / "reference.csv", only):
        problem = read_tim(Source.at(folder / f"{row['instance']}.tim"))
        run = Run.of(WHOLE_GRID_SECONDS)
        results = [fuzzy_ordering(problem, run, OrderingSettings(name)) for name in names]
        cells = [
            f"{_cost(each):g} ({each.details['reschedulings']})" if each.timetable else "none"
            for each in results
        ]
        common.print_row(
            [row["instance"], *cells, row["asmuni_2005"], f"{results[-1].seconds:.1f}"]
        )


if __name__ == "__main__":
    main()
