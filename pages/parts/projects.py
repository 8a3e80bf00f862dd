"""Saved projects as a list, and what can be done to each."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import replace

import streamlit as st

from engine.workspace.database import Entry
from pages.parts import state
from pages.parts.links import link
from pages.parts.text import plain, refusals


def carry_on_link() -> bool:
    """A link to where the work on the open project goes on, if it holds any."""
    project = state.project()
    if project.problem:
        link("timetable" if project.current else "solve", f"Carry on with {plain(project.name)}")
    elif project.courses:
        link("course-data", f"Carry on with {plain(project.name)}")
    return bool(project.problem or project.courses)


def list_projects(entries: Sequence[Entry], *, manage: bool = False) -> None:
    for entry in entries:
        row = st.container(border=True, horizontal=True, vertical_alignment="center")
        saved = dt.datetime.fromtimestamp(entry.saved_at)
        row.markdown(
            f"**{plain(entry.name)}** :gray[saved {saved:%d %b %Y, %H:%M}]", width="stretch"
        )
        with refusals():
            if entry.key == state.tab().key:
                row.badge("Open now", color="green")
            elif row.button("Open", key=f"open-{entry.key}"):
                state.tab().open(entry.key)
                st.rerun()
            if manage:
                with row:
                    _copy_button(entry)
                    _delete_button(entry)


def _copy_button(entry: Entry) -> None:
    if st.button("Copy", key=f"copy-{entry.key}"):
        original = state.workspace().store.get(entry.key)
        state.open_new(replace(original, name=f"Copy of {original.name}"))
        st.rerun()


def _delete_button(entry: Entry) -> None:
    with st.popover("Delete"):
        st.markdown(f"Delete **{plain(entry.name)}** with its timetables? This cannot be undone.")
        if st.button("Delete for good", key=f"delete-{entry.key}", type="primary"):
            if job := state.workspace().jobs.of(entry.key):
                job.stop()
            state.workspace().store.delete(entry.key)
            if entry.key == state.tab().key:
                state.tab().close()
            st.rerun()
