"""What must a timetable respect, besides students' clashes?"""

import pandas as pd
import streamlit as st

from engine.common import counted, fingerprint
from engine.exams.model.problem import Problem
from engine.exams.model.rule import Rule
from engine.files.exams.durations import durations_table
from engine.files.exams.rules import rules_table
from pages.parts import state
from pages.parts.data.live_table import live_table
from pages.parts.data.rules import policy_form, rule_form, warn_of_stale_rules
from pages.parts.data.table_upload import upload_tables
from pages.parts.downloads import offer_table
from pages.parts.layout import heading, show_tabs
from pages.parts.links import link
from pages.parts.needs import need_problem, offer_samples
from pages.parts.tables import show_table
from pages.parts.text import refusals


def save(**fields: object) -> None:
    state.change_problem(**fields)
    st.rerun()


def edit_rules(problem: Problem) -> None:
    rules, version = problem.rules, f"{state.key()}-{fingerprint(problem.rules)}"
    listing, editor = st.columns([3, 2], gap="medium")
    ticked: list[int] = []
    with listing:
        if rules:
            table = pd.DataFrame({"kind": [r.kind for r in rules], "rule": map(str, rules)})
            ticked = show_table(table, on_select="rerun", key=f"rules-{version}").selection.rows
            if st.button("Remove the ticked rules", disabled=not ticked):
                save(rules=tuple(rule for at, rule in enumerate(rules) if at not in ticked))
            st.caption("Tick one rule to change it.")
        else:
            st.markdown("No rules to hand? Open a sample that has every kind.")
            offer_samples(["rooms"], stay=True)
    with editor.container(border=True), refusals():
        held = rules[ticked[0]] if len(ticked) == 1 else None
        if made := rule_form(problem, held, f"{version}-{ticked}"):
            changed: list[Rule] = [made if rule is held else rule for rule in rules]
            save(rules=tuple(dict.fromkeys([*changed, made])))


def edit_durations(problem: Problem) -> None:
    def keep(table: pd.DataFrame) -> None:
        given = table.dropna()
        state.change_problem(
            durations=dict(zip(given["Exam"], given["Minutes"].tolist(), strict=True))
        )

    upload_tables("durations", folded=bool(problem.durations))
    st.caption("An exam goes only into periods that are long enough. A blank fits any.")
    minutes = pd.array([problem.durations.get(exam) for exam in problem.exams], "Int64")
    titles = [problem.enrolments.titles.get(exam, "") for exam in problem.exams]
    live_table(
        "durations",
        pd.DataFrame({"Exam": problem.exams, "Title": titles, "Minutes": minutes}),
        keep,
        disabled=["Exam", "Title"],
        column_config={"Minutes": st.column_config.NumberColumn(min_value=1, step=1)},
    )
    offer_table(
        "Download these durations",
        "durations",
        lambda: durations_table(problem.exams, problem.durations),
    )


def edit_policy(problem: Problem) -> None:
    if policy := policy_form(problem.policy):
        save(policy=policy)


def load_rules(problem: Problem) -> None:
    upload_tables("rules")
    offer_table("Download these rules", "rules", lambda: rules_table(problem.rules, problem.policy))


heading("Rules", __doc__)
problem = need_problem()
if not warn_of_stale_rules(problem):
    timed = sum(exam in problem.durations for exam in problem.exams)
    counts = f"{counted(len(problem.rules), 'rule')}, and durations for {counted(timed, 'exam')}"
    st.info(f"**{counts}.** You need no rule to keep a student's exams from clashing.")
views = {
    "Rules": lambda: edit_rules(problem),
    "Durations": lambda: edit_durations(problem),
    "Large exams, hardship and splits": lambda: edit_policy(problem),
    "Rules from a file": lambda: load_rules(problem),
}
show_tabs(views, "rules")
with st.container(horizontal=True):
    link("solve", "Next: solve")
    link("possibilities", "Or first guard against late clashes")
