"""The downloads of an exam timetable."""

from engine.files.exams.exports import Publication, Series
from pages.parts.downloads import Download, download_buttons


def offer_downloads(publication: Publication, *, compact: bool = False) -> None:
    dated = publication.problem.season.first_day is not None
    calendar = "For Outlook, Google or Apple calendars." if dated else "Needs a season with dates."
    downloads = [
        Download("CSV", ".csv", publication.csv, "A row for each exam. Slotwise reads it back."),
        Download("Excel", ".xlsx", publication.excel, "The list and the calendar."),
        Download("iCalendar", ".ics", publication.icalendar if dated else None, calendar),
        Download("Printable page", ".html", publication.printable, "Open it, then print it."),
    ]
    if publication.problem.policy.competition and publication.heading == publication.title:
        downloads.append(Download("Solution", ".sln", publication.solution, "As in ITC 2007."))
    download_buttons(publication.heading, downloads, compact=compact)


def offer_series(series: Series) -> None:
    by, many = series.by, series.by == "student"
    sheets = "One sheet, for a mail merge." if many else f"A sheet for each {by}."
    downloads = [
        Download("CSV", ".csv", series.csv, f"A row for each {by} and exam."),
        Download("Excel", ".xlsx", series.excel, sheets),
    ]
    if not many:
        page = f"A page for each {by}."
        downloads.append(Download("Printable page", ".html", series.printable, page))
    download_buttons(series.heading, downloads)
