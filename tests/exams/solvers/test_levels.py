from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import sparse

from engine.exams.compiled.hardship_state import new_hardship_state
from engine.exams.compiled.instance import build_instance_arrays
from engine.exams.compiled.linear_cost import linear_cost
from engine.exams.compiled.room_encoding import RoomEncoder
from engine.exams.compiled.side_constraints import build_side_arrays
from engine.exams.evaluation import evaluate
from engine.exams.feasibility.hard_constraints import HardConstraints
from engine.exams.goal import Goal
from engine.exams.model.enrolments import Enrolments
from engine.exams.model.problem import Problem
from engine.exams.model.rooms import Room
from engine.exams.model.season import Season
from engine.exams.model.timetable import UNPLACED, Timetable
from engine.exams.solvers.annealing.largest_first import LargestFirst, priced_for_levels
from engine.exams.solvers.annealing.level import KempeLevel, kempe_levels
from engine.exams.solvers.annealing.search import anneal
from engine.exams.solvers.capacitated.feasibility_search import Placing
from engine.exams.solvers.capacitated.level import capacitated_levels
from engine.exams.solvers.colouring import complete
from engine.search.rng import new_rng
from engine.search.run import Run, Stop
from tests.exams.planted import planted
from tests.makers import counted_run, random_problem

SPREAD = Goal.of("spread")


def never():
    return False


def uneven(exams=500, periods=24):
    """A few exams are large, and most are small."""
    rng, shares = np.random.default_rng(0), 1 / np.arange(4, exams + 4)
    taken = {f"own{exam}": [f"E{exam}"] for exam in range(exams)}
    for at, own in enumerate(rng.choice(exams, (4 * exams, 3), p=shares / shares.sum())):
        taken[f"s{at}"] = [f"E{exam}" for exam in own]
    return Problem(Enrolments.of(taken), Season.numbered(periods))


def tables(problem, goal):
    costs = {name: linear_cost(problem, name) for name in goal.summed}
    return build_instance_arrays(
        goal,
        HardConstraints(problem, goal).apart,
        np.zeros((len(problem.exams), len(problem.season)), np.bool_),
        {name: cost.pairs for name, cost in costs.items()},
        [cost.hardship_price for cost in costs.values()],
    )


def cost_of(problem, run):
    score = evaluate(problem, anneal(problem, SPREAD, run).timetable)
    assert score.valid
    return score.values["spread"]


@settings(max_examples=10)
@given(st.integers(0, 999))
def test_a_level_prices_the_pairs_of_its_own_exams(seed):
    problem, goal = random_problem(seed, 70, 70, 9, late=0.2), Goal({"spread": 1, "F4": 2})
    (instance, terms), apart = tables(problem, goal), HardConstraints(problem, goal).apart
    kept, rng = np.random.default_rng(seed).random(70) < 0.5, new_rng(seed)
    level = kempe_levels(apart, instance, terms, new_hardship_state(problem)).level_of(kept)
    replica = level.replica(level.completed(np.full(70, UNPLACED, np.int32), rng, never), rng)
    replica.run_moves(float(instance.weight @ terms.step), 1000)
    assert ((replica.current != UNPLACED) == kept).all()
    periods = replica.current[kept]
    for name in goal.weights:
        cost = linear_cost(problem, name)
        paid = cost.weights.toarray()[kept][:, kept] * cost.period_pair_cost[periods][:, periods]
        assert terms.values(replica.state.units)[name] == pytest.approx(paid.sum() / 2)


@settings(max_examples=15)
@given(st.integers(0, 999), st.sampled_from([0, 4]), st.booleans())
def test_growing_levels_end_in_a_timetable_that_keeps_every_rule(seed, rooms, splits):
    problem, start = planted(seed, 24, 6, rooms, slack=30, splits=splits)
    goal, encoder = Goal({"spread": 1, "penalties": 0.01}), RoomEncoder(problem)
    blocks = HardConstraints(problem, goal).blocks
    instance, side, terms = build_side_arrays(blocks, blocks.narrowed, encoder.exams, goal)
    placing = Placing(blocks, blocks.narrowed, 6, encoder)
    levels = capacitated_levels(placing, side, instance, terms, new_hardship_state(problem))
    seats = planted_seats = encoder.seats_in(start)
    rng = new_rng(seed)
    turn = np.random.default_rng(seed).permutation(len(blocks))
    for kept in (turn < len(blocks) // 2, turn >= 0):
        level = levels.level_of(kept)
        # The rules of a planted problem can leave a level no way on but the planted one.
        found = level.completed(seats, rng, never) or level.completed(planted_seats, rng, never)
        replica = level.replica(found, rng)
        replica.run_moves(0.05 * float(instance.weight @ terms.step), 300)
        seats = replica.current
        assert ((side.block_periods(seats.period_of) != UNPLACED) == kept).all()
    score = evaluate(problem, encoder.timetable(seats))
    assert score.violations == ()
    expected = {name: score.values[name] for name in terms.names}
    assert terms.values(replica.state.units) == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize(("urgency", "expected"), [([9, 1, 5], [0, 0, 1]), ([1, 9, 5], [1, 1, 0])])
def test_the_less_urgent_exam_makes_way(urgency, expected):
    apart = sparse.csr_array(np.array([[0, 0, 1], [0, 0, 1], [1, 1, 0]], np.bool_))
    wanted, barred = np.array([0, 1, UNPLACED], np.int32), np.zeros((3, 2), np.bool_)
    assert (
        complete(apart, barred, wanted, np.array(urgency), new_rng(0), never).tolist() == expected
    )


def test_completing_ends_with_its_time():
    triangle, barred = sparse.csr_array(~np.eye(3, dtype=np.bool_)), np.zeros((3, 2), np.bool_)
    wanted, answers = np.array([0, 1, UNPLACED], np.int32), iter([False, True, "unasked"])
    found = complete(triangle, barred, wanted, np.ones(3), new_rng(0), lambda: next(answers))
    assert sorted(found) == [UNPLACED, 0, 1]
    assert list(answers) == ["unasked"]


def test_a_small_exam_that_the_large_ones_hem_in_is_there_from_the_start():
    apart = np.zeros((30, 30), np.bool_)
    apart[29, :4] = apart[:4, 29] = True
    scale, barred = np.arange(30.0, 0, -1), np.zeros((30, 6), np.bool_)
    levels = LargestFirst(sparse.csr_array(apart), barred, scale, 7.0, np.flatnonzero, np.asarray)
    first, second, whole = levels(np.arange(30) % 6, [100.0, 2.0, 0.1])
    assert first.tolist() == [*range(9), 29]
    assert second.tolist() == [*range(17), 29]
    assert len(whole) == 30


@pytest.mark.parametrize(
    ("goal", "suits"),
    [
        (SPREAD, True),
        (Goal.of("comfort"), True),
        (Goal.of("hardship"), False),
        (Goal.of("spread", ["same-day<=50"]), False),
        (Goal.of("spread", ["F1<=20"]), False),
    ],
)
def test_which_goals_have_levels(goal, suits):
    problem = uneven()
    priced = priced_for_levels(tables(problem, goal)[0], new_hardship_state(problem, goal.summed))
    assert (priced is not None) == suits


def test_a_descent_goes_through_growing_levels(monkeypatch):
    problem, shares, replica = uneven(), [], KempeLevel.replica
    brief = cost_of(problem, counted_run(24_000))
    monkeypatch.setattr(
        KempeLevel, "replica", lambda level, *at: shares.append(level.share) or replica(level, *at)
    )
    assert cost_of(problem, counted_run(600_000)) < brief
    assert shares == sorted(shares)
    assert shares[0] < shares[-1] / 2


@pytest.mark.parametrize("rooms", [(), (Room("Hall", 400), Room("Annex", 100))])
def test_a_run_through_levels_repeats(rooms):
    problem = replace(uneven(), rooms=rooms)
    one, other = (anneal(problem, SPREAD, counted_run(200_000)).timetable for _ in range(2))
    assert evaluate(problem, one).valid
    assert (one.period_of == other.period_of).all()


def test_a_level_that_cannot_be_completed_leaves_a_plain_descent(monkeypatch):
    problem, asked = uneven(), []
    monkeypatch.setattr(KempeLevel, "completed", lambda level, *_: asked.append(level))
    cost = cost_of(problem, counted_run(300_000))
    assert asked
    assert cost < cost_of(problem, counted_run(12_000))


def test_stop_within_a_level_gives_a_whole_timetable(monkeypatch):
    problem, begun, replica = uneven(), [], KempeLevel.replica
    monkeypatch.setattr(KempeLevel, "replica", lambda *given: begun.append(1) or replica(*given))
    run = Run(Stop(iterations=300_000, interrupt=lambda: bool(begun)))
    found = anneal(problem, SPREAD, run)
    assert 0 < found.details["iterations"] < 100_000
    assert isinstance(found.timetable, Timetable)
    assert evaluate(problem, found.timetable).valid
