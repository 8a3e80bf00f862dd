"""The dashboard in Chromium, on loopback: `python -m benchmarks.dashboard COMMAND`."""

import os
import re
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from unittest.mock import patch

import click
from playwright.sync_api import Locator, Page, expect

from benchmarks.browser import chromium, open_tab
from tests.browser.driving import Server, wait_until_drawn

main = click.Group(help=__doc__)


def _solve_button(page: Page) -> Locator:
    return page.get_by_role("button", name="Make a timetable")


def _seconds(action: Callable[[], object]) -> float:
    began = time.perf_counter()
    action()
    return time.perf_counter() - began


@main.command()
def first() -> None:
    """From asking to the sample's first timetable: with nothing compiled, then after a restart."""
    with (
        tempfile.TemporaryDirectory() as folder,
        patch.dict(os.environ, NUMBA_CACHE_DIR=folder),
        chromium() as browser,
    ):
        for state in ("nothing compiled", "after a restart"):
            with Server(folder) as server:
                page = open_tab(browser, f"{server.url}/solve")
                page.get_by_role("button", name="Synthetic university", exact=True).click()
                _solve_button(page).click()
                seconds = _seconds(page.locator(".slotwise-grid .entry").first.wait_for)
                click.echo(f"{state}: {seconds:.1f} s")
                page.close()


@main.command()
@click.option("--count", default=10, show_default=True)
def visitors(count: int) -> None:
    """So many demo visitors solve the sample with rooms at once, with nothing compiled."""
    with (
        tempfile.TemporaryDirectory() as folder,
        patch.dict(os.environ, NUMBA_CACHE_DIR=folder),
        chromium() as browser,
        Server(folder, "--demo") as server,
    ):
        pages = [open_tab(browser, f"{server.url}/solve") for _ in range(count)]
        for page in pages:
            page.get_by_role("button", name="Synthetic university with rooms").click()
            for key in ("Home", "ArrowRight"):
                page.get_by_role("slider", name="Search for").press(key)
                wait_until_drawn(page)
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
