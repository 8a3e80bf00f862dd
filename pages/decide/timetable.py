"""When is each exam?"""

import streamlit as st

from engine.common import counted
from engine.exams.reports.listings import by_exam, matching_exams
from pages.parts.layout import heading, show_tabs
from pages.parts.links import link
from pages.parts.needs import need_timetable
from pages.parts.tables import show_table
from pages.parts.timetable.crowding import show_close_exams
from pages.parts.timetable.results import show_calendar, show_values
from pages.parts.timetable.risk import show_risk

heading("Timetable", __doc__)
problem, timetable, score = need_timetable()
show_values(problem, score)
show_close_exams(problem, timetable, score)

search = st.text_input("Find an exam or a student", placeholder="Code, title, department or id")
found = set(matching_exams(problem, search)) if search.strip() else set()
exams = by_exam(problem, timetable)
if found:
    st.caption(f"{counted(len(found), 'exam')} found, and marked in the calendar.")
    show_table(exams[exams.index.isin(found)])
elif search.strip():
    st.info("No exam has that in its code, title or department, and no student has that id.")

views = {
    "Calendar": lambda: show_calendar(problem, timetable, found),
    "List": lambda: show_table(exams, height=560),
    "Risk of late clashes": lambda: show_risk(problem, timetable),
}
show_tabs(views, "timetable")
link("students", "Next: see how students fare")
