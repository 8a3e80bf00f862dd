"""The dashboard in Chromium, on loopback: `python -m benchmarks.dashboard COMMAND`."""

import os
import re
import shutil
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import click
from playwright.sync_api import Browser, Locator, Page, expect, sync_playwright

import engine
from benchmarks import common
from engine.exams.goal import Goal
from engine.exams.scenario import Scenario
from engine.files.projects.project import Project
from engine.workspace.settings import Settings
from engine.workspace.store import Store
from tests.browser.driving import QUIET_FLAGS, Server, press, settle, visit

PATIENCE_MS = 600_000
# Resolves, on the frame after the script that a click set off has ended, to the seconds it took.
TIMED_CLICK = """element => new Promise(done => {
    const app = document.querySelector('[data-testid=stApp]'), began = performance.now();
    const watcher = new MutationObserver(() => {
        if (app.dataset.testScriptState !== 'notRunning') return;
        if ((document.querySelector('h1')?.innerText ?? title) === title) return;
        watcher.disconnect();
        requestAnimationFrame(() => done((performance.now() - began) / 1000));
    });
    const title = document.querySelector('h1').innerText;
    watcher.observe(app, {attributes: true, childList: true, subtree: true});
    element.click();
})"""

main = click.Group(help=__doc__)


@contextmanager
def _chromium() -> Iterator[Browser]:
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET_FLAGS)


def _open(browser: Browser, address: str) -> Page:
    page = browser.new_page(viewport={"width": 1280, "height": 900})
    page.set_default_timeout(PATIENCE_MS)
    page.goto(address)
    page.locator("h1").wait_for()
    return page


def _solve_button(page: Page) -> Locator:
    return page.get_by_role("button", name="Make a timetable")


def _seconds(action: Callable[[], object]) -> float:
    began = time.perf_counter()
    action()
    return time.perf_counter() - began


@main.command()
def first() -> None:
    """From asking to the sample's first timetable: with nothing compiled, then after a restart."""
    with tempfile.TemporaryDirectory() as folder, _chromium() as browser:
        os.environ["NUMBA_CACHE_DIR"] = folder
        for state in ("nothing compiled", "after a restart"):
            with Server(folder) as server:
                page = _open(browser, f"{server.url}/solve")
                page.get_by_role("button", name="Synthetic university", exact=True).click()
                _solve_button(page).click()
                seconds = _seconds(page.locator(".slotwise-grid .entry").first.wait_for)
                click.echo(f"{state}: {seconds:.1f} s")
                page.close()


@main.command()
@common.data_argument
def screens(data: Path) -> None:
    """From a click in the sidebar to the drawn screen, with pur-s-93: idle, and during a solve."""
    folder = common.data_folder(data, "toronto")
    problem = common.toronto_problem(folder, common.reference(folder / "reference.csv", "pur")[0])
    project = Project("pur", problem, Scenario(problem, Goal(), engine.solve(problem, seconds=1)))
    with tempfile.TemporaryDirectory() as own, _chromium() as browser, Server(own) as server:
        key = Store(Settings(Path(own))).add(project)
        page = _open(browser, f"{server.url}/projects?project={key}")
        settle(page)
        links = page.get_by_test_id("stSidebarNavLink").all()

        def tour() -> list[float]:
            return [link.evaluate(TIMED_CLICK) for link in links]

        rounds = [tour(), tour()]
        visit(page, "Solve")
        page.get_by_role("slider", name="Search for").press("End")
        settle(page)
        press(page, "Make a timetable")
        rounds.append(tour())
        common.print_header(["screen", "first visit s", "later s", "during a solve s"])
        for link, *times in zip(links, *rounds, strict=True):
            common.print_row([link.inner_text().split("\n")[-1], *(f"{t:.2f}" for t in times)])


@main.command()
@click.option("--count", default=10, show_default=True)
def visitors(count: int) -> None:
    """So many demo visitors solve the university sample at once."""
    with (
        tempfile.TemporaryDirectory() as folder,
        _chromium() as browser,
        Server(folder, "--demo") as server,
    ):
        pages = [_open(browser, f"{server.url}/solve") for _ in range(count)]
        for page in pages:
            page.get_by_role("button", name="Synthetic university", exact=True).click()
            for key in ("Home", "ArrowRight"):
                page.get_by_role("slider", name="Search for").press(key)
                settle(page)
        for page in pages:
            _solve_button(page).click()
        for page in pages:
            expect(page.get_by_text("no student has a clash")).to_be_visible()
        errors = sum(page.get_by_test_id("stException").count() for page in pages)
        errors += Path(folder, "server.log").read_text().count("Traceback")
        status = Path(f"/proc/{server.process.pid}/status").read_text()
        peak = int(re.findall(r"VmHWM:\s*(\d+)", status)[0]) / 1024
        click.echo(f"{count} timetables, {errors} errors, {peak:.0f} MB")


if __name__ == "__main__":
    main()
