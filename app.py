"""The dashboard's navigation: `streamlit run app.py`. Page addresses stay as they are."""

import streamlit as st

from pages.parts.frame import show

START = [("start/home", "Home", "home"), ("start/projects", "Projects", "folder_open")]
EXAMS = {
    "Data": [
        ("data/enrolments", "Enrolments", "upload_file"),
        ("data/season", "Season", "date_range"),
        ("data/rooms", "Rooms", "meeting_room"),
        ("data/rules", "Rules", "rule"),
        ("data/possibilities", "Possibilities", "shield"),
    ],
    "Preferences": [("preferences/preferences", "Preferences", "favorite")],
    "Solve": [
        ("solve/solve", "Solve", "play_circle"),
        ("solve/ordering", "Ordering", "sort"),
        ("solve/methods", "Methods", "leaderboard"),
    ],
    "Decide": [
        ("decide/timetable", "Timetable", "calendar_month"),
        ("decide/students", "Students", "groups"),
        ("decide/room_use", "Room use", "chair"),
        ("decide/edit", "Edit", "edit_calendar"),
        ("decide/tighten", "Tighten", "tune"),
        ("decide/trade_offs", "Trade-offs", "scatter_plot"),
        ("decide/compare", "Compare", "compare"),
        ("decide/check", "Check a timetable", "fact_check"),
    ],
    "Publish": [
        ("publish/download", "Download", "download"),
        ("publish/repair", "Repair", "build"),
        ("publish/replay", "Replay", "replay"),
    ],
}
COURSES = {
    "Data": [("courses/course_data", "Course data", "table")],
    "Preferences": [("courses/course_wishes", "Wishes", "favorite")],
    "Solve": [("courses/course_solve", "Solve the week", "play_circle")],
    "Decide": [
        ("courses/course_calendars", "Weekly calendars", "calendar_view_week"),
        ("courses/course_compare", "Compare weeks", "compare_arrows"),
    ],
    "Publish": [("courses/course_download", "Publish the week", "download")],
}

st.set_page_config(page_title="Slotwise", page_icon=":material/calendar_month:", layout="wide")
show(START, {"Exams": EXAMS, "Courses": COURSES})
