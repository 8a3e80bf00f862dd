import datetime as dt

import pytest

from engine.files.exams.enrolments import read_enrolments
from engine.files.projects.project import Project
from tests.files.test_any_bytes import EXAM_FILE
from tests.makers import problem_of, source
from tests.pages.driving import SCREENS, checked, open_screen, press, project_of
from tests.pages.test_screens import solved


def upload(app, text, name="export.csv"):
    data = text.encode() if isinstance(text, str) else text
    return checked(app.file_uploader[0].upload(name, data, "text/csv").run())


def choose(app, kind, label, value):
    widget = next(each for each in app.get(kind) if each.label == label)
    return checked(widget.set_value(value).run())


def exams(app):
    return project_of(app).problem.exams


def test_a_plain_file_loads_at_once_and_its_other_columns_are_dropped():
    app = upload(open_screen("data/enrolments"), "EMPLID,CRN,Grade\n1,A,F+\n1,A,F+\n2,B,F+\n")
    assert exams(app) == ("A", "B")
    assert "row 3" in app.warning[0].value
    assert any("EMPLID" in each.value and "Grade" in each.value for each in app.caption)
    assert not app.file_uploader[0].value
    (held,) = [each for each in app.session_state.values() if hasattr(each, "kept")]
    assert (held.waiting, b"F+" in held.kept.data) == (None, False)

    app = press(app, "Correct how it was read")
    app = choose(choose(app, "multiselect", "Student", [1]), "multiselect", "Exam", [0])
    app = press(app, "Load enrolments")
    assert exams(app) == ("1", "2")

    app = choose(press(app, "Correct how it was read"), "multiselect", "Exam", [2])
    assert "Upload the file again" in app.info[0].value
    app = upload(app, "EMPLID,CRN,Grade\n1,A,F+\n")
    assert exams(app) == ("1", "2")
    assert exams(press(app, "Load enrolments")) == ("F+",)


def test_statuses_are_ticked_before_anything_loads():
    app = upload(open_screen("data/enrolments"), "id,exam,status\n1,A,Enrolled\n1,B,W\n1,C,D\n")
    assert project_of(app).problem is None
    assert [box.value for box in app.checkbox] == [True, False, False]
    app.checkbox[1].check().run()
    app = press(app, "Load enrolments")
    assert exams(app) == ("A", "B")
    app = press(app, "Correct how it was read")
    assert [box.value for box in app.checkbox] == [True, True, False]


def test_a_doubtful_file_waits_and_leaves_the_project():
    app = open_screen("data/enrolments", Project(problem=problem_of("XY")))
    app = upload(app, "MA1,s1,s2\nPH1,s2\n")
    assert exams(app) == ("X", "Y")
    app = choose(app, "selectbox", "Layout", "exam-lists")
    assert exams(press(app, "Load enrolments")) == ("MA1", "PH1")


def test_a_code_page_is_corrected_after_loading():
    app = upload(open_screen("data/enrolments"), "id,exam,x\n1,Dvořák,y\n".encode("cp1250"))
    app = choose(press(app, "Correct how it was read"), "selectbox", "Encoding", "cp1250")
    assert exams(press(app, "Load enrolments")) == ("Dvořák",)


def test_a_competition_file_brings_its_season_and_rooms():
    problem = project_of(upload(open_screen("data/enrolments"), EXAM_FILE, "set.exam")).problem
    assert (problem.exams, len(problem.season), len(problem.rooms)) == (("0", "1"), 2, 1)


def test_any_upload_box_asks_what_is_ambiguous_and_shows_its_notes():
    app = open_screen("data/season", Project(problem=problem_of("A")))
    app = choose(app, "radio", "Give the season as", "A calendar file")
    app = upload(app, "date,start\n03/04/2027,9:00\n")
    assert "3 April 2027 or 4 March 2027" in app.error[0].value
    app.main.selectbox[0].set_value("month-first")
    app = press(app, "Read it this way")
    assert project_of(app).problem.season.first_day == dt.date(2027, 3, 4)
    assert "lasts three hours" in app.warning[0].value


@pytest.fixture(scope="module")
def pair_counts():
    enrolments = read_enrolments(source("exam_a,exam_b,students\nA,B,3\nB,C,2\n"))
    return solved(Project().with_enrolments(enrolments))


@pytest.mark.parametrize("screen", SCREENS)
def test_every_screen_takes_pair_counts_without_students(screen, pair_counts):
    assert not open_screen(screen, pair_counts).error
