"""Long runs that repeat, where a record is near: `python -m benchmarks.records DATA`."""

from collections.abc import Iterator
from pathlib import Path

import click

import engine
from benchmarks import common

NEAR = "tre-s-92,lse-f-91,kfu-s-93,exam_comp_set3,exam_comp_set8"
TRIAL_SHARE = 0.02


def _instances(data: Path, only: str) -> Iterator[tuple[dict[str, str], engine.Problem, str]]:
    """Each with its published figures, and the name of its cost."""
    for row in common.reference(data / "toronto" / "reference.csv", only):
        yield row, common.toronto_problem(data / "toronto", row), "spread"
    for row in common.reference(data / "itc2007-exam" / "reference.csv", only):
        yield row, common.read_exams(data / "itc2007-exam" / f"{row['instance']}.exam"), "itc"


@click.command(help=__doc__)
@common.data_argument
@click.option("--time", "seconds", default=300.0, show_default=True, help="About so long each.")
@click.option("--only", default=NEAR, show_default=True, help="Starts of names, with commas.")
@click.option("--seed", default=0, show_default=True)
@click.option("--workers", default=2, show_default=True)
def main(data: Path, seconds: float, only: str, seed: int, workers: int) -> None:
    common.print_header(["instance", "cost", "best known", "seed", "iterations", "seconds"])
    for row, problem, cost in _instances(data, only):
        # Only a run that is measured in iterations repeats, so a trial turns the time into those.
        trial = engine.solve(problem, cost, seconds=TRIAL_SHARE * seconds, workers=workers)
        iterations = int(float(f"{trial.details['iterations'] / TRIAL_SHARE:.2g}"))
        result = engine.solve(problem, cost, iterations=iterations, seed=seed, workers=workers)
        value = engine.evaluate(problem, common.exam_timetable(result)).values[cost]
        figures = f"{value:.6g}", row["best_known"], seed, iterations, f"{result.seconds:.0f}"
        common.print_row([row["instance"], *figures])


if __name__ == "__main__":
    main()
