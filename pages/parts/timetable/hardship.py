"""The students with too many exams in too few hours."""

import streamlit as st

from engine.common import counted
from engine.exams.problem import Problem
from engine.exams.reports.students import in_hardship
from engine.exams.timetable import Timetable
from pages.parts.downloads import show_list


def show_hardship(problem: Problem, timetable: Timetable) -> None:
    if len(students := in_hardship(problem, timetable)):
        policy = problem.policy
        crowding = f"{policy.hardship_exams} exams within {policy.hardship_hours:g} hours"
        with st.expander(f"Hardship: {counted(len(students), 'student')} with {crowding}"):
            show_list(students, "students in hardship")
