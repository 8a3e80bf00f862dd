"""What was read, and how hard will it be to timetable?"""

import streamlit as st

from engine.common import counted, listed
from engine.exams.reports.overview import counts, hardest_exams
from engine.files.exams.kinds import KINDS
from pages.parts import state
from pages.parts.charts import draw
from pages.parts.data.conflicts import MOST_IN_NETWORK, conflict_heat_map, conflict_network
from pages.parts.data.table_upload import upload_tables
from pages.parts.layout import heading
from pages.parts.links import link
from pages.parts.needs import EXAM_SAMPLES, offer_samples
from pages.parts.tables import show_table
from pages.parts.text import plain

heading("Files", __doc__)
problem = state.project().problem
upload_tables(folded=problem is not None)
if problem is None:
    st.markdown("No file to hand? Open a sample.")
    offer_samples(EXAM_SAMPLES, stay=True)
    st.stop()

enrolments = problem.enrolments
for column, (name, count) in zip(st.columns(4), counts(enrolments).items(), strict=True):
    known = enrolments.students or name not in ("students", "enrolments")
    column.metric(name.replace("_", " ").capitalize(), f"{count:,}" if known else "not listed")
if not enrolments.students:
    st.caption(
        "The file says how many students each pair of exams shares, but not who they are. "
        "Clashes are still avoided. Exam sizes and students' own timetables are unknown, and the "
        "spread cost is a total, not an average."
    )
amounts = {kind.noun: kind.count(problem) for kind in KINDS.values() if kind.clear}
held = [counted(size, noun) for noun, size in amounts.items() if size]
st.markdown(
    f"The season has {problem.season.summary}."
    + f" The project also has {listed(held, 20)}." * bool(held)
)
if upload := state.project().upload:
    link("check", f"See the score of the timetable in {plain(upload.name)}")
if len(clique := [problem.exams[exam] for exam in enrolments.clique]) > 1:
    st.info(
        f"**At least {len(clique)} periods are needed**, because every two of these exams share "
        f"a student: {plain(listed(clique, 60))}."
    )
link("season", "Next: set the season")

graph, table = st.columns([3, 2], gap="medium")
with graph:
    st.subheader("Which exams share students")
    small = len(problem.exams) <= MOST_IN_NETWORK
    draw(conflict_network(enrolments) if small else conflict_heat_map(enrolments))
with table:
    st.subheader("Hardest to place")
    st.caption("Conflicts are the other exams that cannot share its period.")
    hardest = hardest_exams(enrolments)
    sizes, titles = ["students"] * bool(enrolments.students), ["title"] * bool(enrolments.titles)
    show_table(hardest[["exam", "conflicts", *sizes, *titles]], height=460)
