"""Whether a timetable can exist: the proofs that none does, and what would give one."""
