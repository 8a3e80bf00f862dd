import sqlite3
import threading
from dataclasses import replace

import pytest

from engine.errors import InputError
from engine.files.projects.project import Project
from engine.search.run import Run
from engine.workspace.jobs import Jobs, Task
from engine.workspace.settings import Demo, Settings
from engine.workspace.store import Store
from engine.workspace.tab import Tab
from tests.makers import problem_of

PROJECT = Project("May", problem_of("AB", "BC"))


def named(name):
    return lambda project: replace(project, name=name)


def test_a_change_is_there_after_a_restart(tmp_path):
    store = Store(Settings(tmp_path))
    key = store.add(PROJECT)
    store.update(key, named("June"))
    again = Store(Settings(tmp_path))
    assert [entry.name for entry in again.entries()] == ["June"]
    assert again.get(key).problem.fingerprint == PROJECT.problem.fingerprint


def test_a_change_that_fails_changes_nothing(tmp_path):
    store = Store(Settings(tmp_path))
    key = store.add(PROJECT)
    with pytest.raises(InputError):
        store.update(key, lambda project: replace(project, problem=problem_of("A", periods=0)))
    assert store.get(key) is PROJECT


def test_what_is_deleted_is_gone_from_the_disk(tmp_path):
    store = Store(Settings(tmp_path))
    key = store.add(Project("a secret name"))
    assert any(b"a secret name" in file.read_bytes() for file in tmp_path.iterdir())
    store.delete(key)
    assert not any(b"a secret name" in file.read_bytes() for file in tmp_path.iterdir())
    with pytest.raises(InputError, match="has been deleted"):
        store.update(key, named("back"))


@pytest.mark.parametrize("servers", [1, 2])
def test_a_tab_cannot_overwrite_what_it_has_not_seen(tmp_path, servers):
    stores = [Store(Settings(tmp_path)) for _ in range(servers)]
    first, second = Tab(stores[0], private=False), Tab(stores[-1], private=False)
    first.open_new(PROJECT)
    second.open(first.key)
    first.change(named("first's"))
    with pytest.raises(InputError, match="changed in another tab"):
        second.change(named("second's"))
    assert "another tab" in second.catch_up()
    with pytest.raises(InputError, match="changed in another tab"):
        second.change(named("second's"))
    assert (second.catch_up(), second.project.name) == (None, "first's")
    assert second.change(named("second's")).name == "second's"


def test_a_searchs_result_is_no_conflict(tmp_path):
    store = Store(Settings(tmp_path))
    tab = Tab(store, private=False)
    tab.open_new(PROJECT)
    store.update(tab.key, named("solved"))
    assert (tab.catch_up(), tab.project.name) == (None, "solved")


def test_a_newer_or_damaged_database_is_refused_and_left_alone(tmp_path):
    file = Settings(tmp_path).database
    sqlite3.connect(file).execute("PRAGMA user_version = 99").connection.close()
    for cause in ("a newer Slotwise", "cannot be kept here"):
        before = file.read_bytes()
        with pytest.raises(InputError, match=cause):
            Store(Settings(tmp_path))
        assert file.read_bytes() == before
        file.write_bytes(b"not a database" * 100)


def test_demo_visitors_share_only_copies(tmp_path):
    Store(Settings(tmp_path)).add(Project("the owner's own"))
    store = Store(Settings(tmp_path, Demo()))
    ann, bob = Tab(store, private=True), Tab(store, private=True)
    ann.open_new(PROJECT)
    assert store.entries(bob.owner) == store.entries() == []
    link = store.share(ann.key)
    with pytest.raises(InputError):
        bob.open(link)
    with pytest.raises(InputError):
        store.copy_shared(ann.key, bob.owner)
    bob.open(store.copy_shared(link, bob.owner))
    bob.change(named("Bob's"))
    assert [[e.name for e in store.entries(tab.owner)] for tab in (ann, bob)] == [
        ["May"],
        ["Bob's"],
    ]


def test_demo_projects_are_capped_and_expire(tmp_path):
    store = Store(Settings(tmp_path, Demo(projects_each=1, exams=3, hours_kept=0)))
    with pytest.raises(InputError, match="at most 3 exams"):
        store.add(Project(problem=problem_of("ABCD")), "ann")
    key = store.add(PROJECT, "ann")
    with pytest.raises(InputError, match="for each visitor"):
        store.add(PROJECT, "ann")
    store.expire()
    assert store.entry(key) is None


def test_demo_searches_are_capped_and_take_turns(tmp_path):
    demo = Demo(searches=1, waiting=2, search_seconds=7)
    store = Store(Settings(tmp_path, demo))
    jobs, go, runs = Jobs(store, demo), threading.Event(), []

    def work(run):
        runs.append((run.seed, run.stop.seconds, run.workers))
        go.wait()
        return named("done")

    def start(seed):
        return jobs.start(store.add(PROJECT), Task("test", "", work), Run.of(600, None, seed, 8))

    started = [start(seed) for seed in range(3)]
    assert [job.place for job in started] == [0, 1, 2]
    with pytest.raises(InputError, match="too many searches"):
        start(3)
    started[1].stop()
    started[1].wait()
    assert started[2].place == 1
    go.set()
    started[2].wait()
    assert runs == [(0, 7, 1), (2, 7, 1)]


def test_enrolments_for_other_exams_never_replace_work(tmp_path):
    store = Store(Settings(tmp_path))
    tab = Tab(store, private=False)
    tab.load(problem_of("PQ").enrolments, "first")
    tab.load(problem_of("AB").enrolments, "nothing was done yet")
    tab.change(lambda project: replace(project, problem=problem_of("AB", periods=17)))
    assert len(tab.load(problem_of("ABC").enrolments, "the same exams").problem.season) == 17
    assert len(tab.load(problem_of("XY").enrolments, "other").problem.season) == 3
    assert [entry.name for entry in store.entries()] == ["other", "first"]
