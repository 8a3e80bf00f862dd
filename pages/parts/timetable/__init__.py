"""One exam timetable on screen, to read or to edit."""
