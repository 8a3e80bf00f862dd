"""The task of repairing a timetable."""

from dataclasses import replace

from engine.exams.goal import Goal
from engine.exams.problem import Problem
from engine.exams.repair.changes import carried_over
from engine.exams.repair.records import Repair
from engine.exams.repair.search import REPAIR, repair
from engine.exams.scenario import Scenario, scenario_of
from engine.exams.timetable import Timetable
from engine.search.run import Run
from engine.workspace.jobs import Task
from engine.workspace.store import Change


def repair_task(problem: Problem, goal: Goal, old_problem: Problem, old: Timetable) -> Task:
    """Its timetable becomes the project's current one, and the old one is kept for comparison."""
    problem.check()

    def work(run: Run) -> Change:
        result = repair(problem, carried_over(old, old_problem.season, problem.season), goal, run)
        if result.timetable is None:
            failure = Scenario(problem, replace(goal, bounds=()), result)
            return lambda project: project.with_scenario(failure)
        scenario = scenario_of(problem, goal, result.timetable, REPAIR)
        record = Repair(old_problem, old, scenario, int(result.proven_bound or 0))
        return lambda project: replace(project.with_scenario(scenario), repair=record)

    return Task(REPAIR, "Exams moved", work)
