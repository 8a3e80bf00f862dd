"""A plan of seats and duties in a few figures."""

from engine.common import counted
from engine.exams.day.records import DayPlan
from engine.exams.model.problem import Problem
from engine.files.exams.publishing.listings import loads_table, own_sittings_table


def plan_figures(problem: Problem, plan: DayPlan) -> dict[str, str]:
    seats, own, loads = plan.seats.table, own_sittings_table(plan), loads_table(problem, plan)
    students = counted(seats["student"].nunique(), "student")
    figures = {"Seats": f"{len(seats):,} for {students}"}
    if adjusted := int(seats["student"].isin(problem.people.adjustment_of).sum()):
        figures["Seats"] += f"; {adjusted:,} of the seats are for students with an adjustment"
    if len(own):
        supervised = int((own["supervised"] == "yes").sum())
        figures["Own sittings"] = f"{len(own):,}, of which {supervised:,} on the exam's own day"
    figures["Duties"] = f"{len(plan.duties):,} are needed; no invigilators were given"
    if len(loads):
        least, most, filled = loads["duties"].min(), loads["duties"].max(), loads["duties"].sum()
        each = f"{least}" if least == most else f"{least} to {most}"
        figures["Duties"] = (
            f"{filled:,} for {counted(len(loads), 'invigilator')}: {each} each, "
            f"on {loads['days'].mean():.1f} days on average"
        )
        if filled < len(plan.duties):
            figures["Duties"] += f"; {len(plan.duties) - filled:,} unfilled"
    return figures
