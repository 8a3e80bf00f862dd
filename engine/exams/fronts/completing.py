"""The proof that a front is complete: search each gap exactly, until all are known to be empty."""

import numpy as np

from engine.common import Floats
from engine.exams.feasibility.limits import Limits
from engine.exams.fronts.aims import STEPPED
from engine.exams.fronts.exploring import MOST_POINTS
from engine.exams.fronts.finds import Finds
from engine.exams.goal import Bound, Goal
from engine.exams.objectives import OBJECTIVES
from engine.exams.solvers.outcome import outcome
from engine.exams.solvers.proving.prover import Prover
from engine.exams.timetable import Timetable
from engine.search.archive import Gaps
from engine.search.programme import NO_SOLUTION, Answer
from engine.search.run import Clock, Run

STAGE = "Proving that no trade-off is missing"
RESOLUTION = 2e-5
"""Values that differ by less count as equal. Screens show four decimals."""


def complete(finds: Finds, prover: Prover | None, run: Run, clock: Clock, whole: Clock) -> bool:
    """Add what is missing, and say whether all is proved. Without a prover, counting must do."""
    gaps = Gaps(finds.archive.points)

    def report(_: object = None) -> None:
        run.report(whole, STAGE, best=float(len(finds.archive)))

    while gaps and not clock.over and len(finds.archive) <= MOST_POINTS:
        within = _inside(finds, gaps.corners[0])
        if Limits(finds.problem, within).impossible():
            answer = NO_SOLUTION
        elif prover:
            answer = prover.cheapest(_weights(finds), within, None, clock, report)
        else:
            answer = Answer()
        if answer.solution is not None:
            timetable = Timetable(finds.problem.exams, answer.solution)
            if not finds.offer(outcome(finds.problem, within, timetable), "exact"):
                return False
            gaps.split(finds.archive.points[-1])
        elif answer.proved:
            gaps.close_first()
        else:
            return False
        report()
    return not gaps


def _inside(finds: Finds, corner: Floats) -> Goal:
    """A goal whose bounds are just inside a gap's corner."""
    bounds = [
        Bound(name, float(sign * (limit - (1.0 if OBJECTIVES[name].whole else RESOLUTION))))
        for name, sign, limit in zip(finds.objectives, finds.signs, corner, strict=True)
        if np.isfinite(limit)
    ]
    return finds.goal({finds.objectives[0]: 1.0}, *bounds)


def _weights(finds: Finds) -> dict[str, float]:
    """Any timetable in a gap is progress, but a good one leaves fewer gaps behind.

    F1 is left to the gap's bound, since in the sum it would weaken the relaxation.
    """
    spans = finds.archive.spans if finds.archive else np.ones(len(finds.objectives))
    return {name: 1 / spans[at] for at, name in enumerate(finds.objectives) if name not in STEPPED}
