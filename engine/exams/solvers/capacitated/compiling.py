"""The kernels for rooms and rules take longest to compile, so two processes share them."""

from engine.exams.compiled.room_encoding import RoomEncoder
from engine.exams.compiled.room_state import seat_all
from engine.exams.feasibility.hard_constraints import HardConstraints
from engine.exams.goal import Goal
from engine.exams.model.enrolments import Enrolments
from engine.exams.model.problem import Problem
from engine.exams.model.rooms import Room
from engine.exams.model.season import Season
from engine.exams.solvers.capacitated.feasibility_search import FeasibilitySearch, Placing
from engine.exams.solvers.capacitated.moves import sweep_with_rooms
from engine.exams.solvers.colouring import compile_colouring
from engine.exams.solvers.rooming import find_rooms
from engine.search.compiled import is_cached
from engine.search.parallel import LOW_PRIORITY
from engine.search.rng import new_rng
from engine.search.run import all_cores
from engine.search.second_process import compiled_meanwhile


def two_exams(with_room: bool) -> Problem:
    rooms = (Room("Hall", 1),) * with_room
    return Problem(Enrolments.of({"student": ["A", "B"]}), Season.numbered(2), rooms=rooms)


def compile_on_two_cores() -> None:
    """Does nothing in the dashboard, whose screens need the other core and the memory."""
    if all_cores() > 1 and not LOW_PRIORITY.get() and not is_cached(sweep_with_rooms):
        with compiled_meanwhile(compile_placing):
            compile_colouring()
            _search(two_exams(with_room=True)).shuffle(1)


def compile_placing() -> None:
    search = _search(problem := two_exams(with_room=True))
    search.begin()
    seat_all(search.room_state, *search.best)
    find_rooms(problem, RoomEncoder(problem).timetable(search.best))


def _search(problem: Problem) -> FeasibilitySearch:
    blocks = HardConstraints(problem, Goal()).blocks
    return FeasibilitySearch(
        Placing(blocks, blocks.barred, 2, RoomEncoder(problem)), None, new_rng(0)
    )
