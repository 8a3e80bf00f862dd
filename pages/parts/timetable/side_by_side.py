"""Two timetables' values in one table."""

from collections.abc import Mapping

import pandas as pd

from engine.exams.evaluation import Evaluation
from engine.exams.objectives import relevant_objectives
from engine.exams.problem import Problem
from pages.parts.tables import show_table


def show_side_by_side(problem: Problem, scores: Mapping[str, Evaluation]) -> None:
    rows = [
        ["Hard rules broken", *(f"{len(score.violations):,}" for score in scores.values())],
        *(
            [each.label, *(each.show(score.values[each.name]) for score in scores.values())]
            for each in relevant_objectives(problem)
        ),
    ]
    show_table(pd.DataFrame(rows, columns=["measure", *scores]), height="content")
