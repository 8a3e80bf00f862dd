"""Problems and timetables as the tables and words that people read."""
