"""What earlier releases stored. The files beside this one are synthetic, and never change."""

import json
import shutil
import typing
from dataclasses import fields, is_dataclass
from pathlib import Path

import pytest

from engine.common import fingerprint
from engine.exams.evaluation import evaluate
from engine.files.projects.archive import read_project
from engine.files.projects.parts import FORMAT
from engine.files.projects.project import Project
from engine.files.reading.source import Source
from engine.workspace.settings import Settings
from engine.workspace.store import Store
from tests.pages.driving import SCREENS, open_screen

HERE = Path(__file__).parent


def stored_fields(kind=Project, found=None):
    """The field names of every dataclass that a project can hold."""
    found = {} if found is None else found
    plain = typing.get_origin(kind) or kind
    if is_dataclass(plain) and plain not in found:
        found[plain] = sorted(each.name for each in fields(plain) if each.init)
        hints = typing.get_type_hints(plain)
        for name in found[plain]:
            stored_fields(hints[name], found)
    for argument in typing.get_args(kind):
        stored_fields(argument, found)
    return found


def test_the_stored_fields_change_only_with_the_format():
    """If this fails, see 'Format' in docs/projects.md."""
    released = json.loads((HERE / f"format-{FORMAT}.json").read_text())
    assert sorted(stored_fields().values()) == released


@pytest.fixture(scope="module")
def first():
    return read_project(Source.at(HERE / "format-1.slotwise"))


def test_format_1_opens_whole(first):
    assert fingerprint(first) == "09ac43a23d1aea22fd853d7393fea4d3"
    assert first.name == "Format 1, synthetic"
    assert not first.current.is_stale(first.problem)
    assert evaluate(first.problem, first.current.result.timetable).valid
    assert first.edits.at(first.current).undo


def test_the_first_database_holds_the_same_project(first, tmp_path):
    shutil.copy(HERE / "format-1.sqlite", Settings(tmp_path).database)
    store = Store(Settings(tmp_path))
    (entry,) = store.entries()
    assert fingerprint(store.get(entry.key)) == fingerprint(first)


@pytest.mark.parametrize("screen", SCREENS)
def test_every_screen_shows_format_1(first, screen):
    assert open_screen(screen, first).title
