"""Who is worst off, and what does one student's timetable look like?"""

import streamlit as st

from engine.exams.reports.students import burdens
from engine.files.exams.exports import Publication
from pages.parts import state
from pages.parts.layout import heading
from pages.parts.links import link
from pages.parts.needs import need_timetable
from pages.parts.students import pick_student
from pages.parts.text import plain
from pages.parts.timetable.crowding import show_hardship
from pages.parts.timetable.publishing import offer_downloads

heading("Students", __doc__)
problem, timetable, _ = need_timetable()
enrolments = problem.enrolments
if not enrolments.students:
    st.info("These enrolments count students but do not list them, so none can be shown.")
    st.stop()

show_hardship(problem, timetable)
everyone = state.remembered(burdens, problem, timetable)
groups = {
    "with two in a row": everyone["in_a_row"] > 0,
    "with two in a day": everyone["most_in_a_day"] >= 2,
    "with three in a day": everyone["most_in_a_day"] >= 3,
}
headed = everyone.rename(columns={"spread": "spread_cost", "in_a_row": "times_in_a_row"})
suggested = pick_student(headed, groups, "students")

student = st.text_input("One student's timetable: tick a row, or type an id", suggested).strip()
if student not in enrolments.student_index:
    st.info(f"There is no student {plain(student)}.")
else:
    own = Publication(problem, timetable, student=student)
    offer_downloads(own, compact=True)
    st.html(own.grid().html(details=True))
link("download", "Next: publish")
