"""Parts of the screens that weigh timetables against each other."""
