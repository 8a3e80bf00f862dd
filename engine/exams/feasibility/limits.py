"""What a goal forbids outright, and the proofs that follow from counting."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from engine.common import counted, listed
from engine.exams.blocks import Blocks
from engine.exams.feasibility.blame import Blame, blame, first_proof
from engine.exams.feasibility.obstacles import Proof
from engine.exams.goal import TOLERANCE, Goal
from engine.exams.objectives import ideal
from engine.exams.pairs import Pairs
from engine.exams.problem import Problem
from engine.search.cliques import large_clique


@dataclass(frozen=True)
class Limits:
    """A floor on F2 turns risky pairs into conflicts, and a ceiling on F1 takes periods away."""

    problem: Problem
    goal: Goal

    @cached_property
    def periods(self) -> int:
        """How many periods may be used."""
        ceiling, all_periods = self.goal.limit("F1"), len(self.problem.season)
        return all_periods if ceiling is None else int(min(all_periods, ceiling + TOLERANCE))

    @cached_property
    def risky(self) -> Pairs:
        """The pairs that would break the floor on F2 by sharing a period."""
        late, floor = self.problem.late_pairs, self.goal.limit("F2") or 0.0
        pairs = Pairs(late.first, late.second, np.ones(len(late)))
        return pairs.where(late.no_clash < floor - TOLERANCE)

    @cached_property
    def apart(self) -> sparse.csr_array:
        """The symmetric matrix of the pairs that may not share a period."""
        both = self.problem.attendance.shared + self.risky.matrix(len(self.problem.exams))
        return both.astype(np.bool_)

    @cached_property
    def blocks(self) -> Blocks:
        return Blocks(self.problem, self.apart)

    @cached_property
    def clique(self) -> list[int]:
        """Exams that need a period each."""
        shared = self.problem.attendance.clique
        return max(shared, large_clique(self.apart), key=len) if len(self.risky) else shared

    @cached_property
    def blame(self) -> Blame | None:
        """What rooms and rules put in the way, where that is the proof."""
        return blame(self.blocks, self.periods, self._proof) if self._proof else None

    @property
    def is_impossible(self) -> bool:
        """Whether there is a proof. It is quicker to know than the reason."""
        return bool(self._counted() or self._proof)

    def impossible(self) -> str | None:
        """Why no timetable can keep these limits, where counting shows it."""
        return self._counted() or (str(self.blame) if self.blame else None)

    @cached_property
    def _proof(self) -> Proof | None:
        if not self.problem.demands or self._counted():
            return None
        return first_proof(self.blocks, self.periods)

    def _counted(self) -> str | None:
        for bound in self.goal.bounds:
            if not bound.holds({bound.objective: ideal(bound.objective)}):
                best = ideal(bound.objective)
                return f"No timetable has {bound}: {bound.objective} is at best {best:g}."
        if len(self.clique) <= self.periods:
            return None
        names = listed((self.problem.exams[exam] for exam in self.clique), 60)
        link = "share students"
        if self.clique is not self.problem.attendance.clique:
            link += f" or are too risky together for F2>={self.goal.limit('F2'):g}"
        given = "the season has" if self.periods == len(self.problem.season) else "F1 allows"
        return (
            f"At least {len(self.clique)} periods are needed, and {given} {self.periods}. "
            f"Every two of these {counted(len(self.clique), 'exam')} {link}: {names}."
        )
