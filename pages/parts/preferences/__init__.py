"""Widgets that edit preferences, and rank timetables by them."""
