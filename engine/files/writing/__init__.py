"""Tables, calendars and printed pages as bytes. It knows no kind of timetable."""
