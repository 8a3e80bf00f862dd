"""Exam problems and timetables, in and out."""
