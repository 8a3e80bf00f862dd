"""From bytes to named columns, with limits and a report. It knows no kind of timetable."""
