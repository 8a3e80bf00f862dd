"""Parts of the screens for enrolments, the season and rules."""
