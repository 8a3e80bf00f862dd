"""What a longer wait buys on two real seasons: `python -m benchmarks.waiting DATA`."""

from pathlib import Path
from statistics import mean

import click

import engine
from benchmarks import common
from benchmarks.nottingham import read_nottingham
from engine.exams.default_goal import default_goal

SEASONS = {"Purdue 2012": common.purdue_problem, "Nottingham 1994": read_nottingham}


def _cost(problem: engine.Problem, seconds: float, seed: int) -> float:
    timetable = common.exam_timetable(engine.solve(problem, seconds=seconds, seed=seed))
    return default_goal(problem).value(engine.evaluate(problem, timetable).values)


@click.command(help=__doc__)
@common.data_argument
@click.option("--short", default=10.0, show_default=True, help="Seconds of a short run.")
@click.option("--long", default=600.0, show_default=True, help="Seconds of a long run.")
@click.option("--seeds", default=3, show_default=True, help="Short runs to average.")
@click.option("--long-seeds", default=1, show_default=True, help="Long runs to average.")
def main(data: Path, short: float, long: float, seeds: int, long_seeds: int) -> None:
    common.print_header(["season", f"cost in {short:g} s", f"cost in {long:g} s", "dearer by %"])
    for name, read in SEASONS.items():
        problem = read(data)
        quick = [_cost(problem, short, seed) for seed in range(seeds)]
        slow = mean(_cost(problem, long, seed) for seed in range(long_seeds))
        spread = f"{mean(quick):,.0f} ({min(quick):,.0f} to {max(quick):,.0f})"
        common.print_row([name, spread, f"{slow:,.0f}", f"{100 * (mean(quick) / slow - 1):.1f}"])


if __name__ == "__main__":
    main()
