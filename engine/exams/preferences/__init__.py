"""A decision maker's preferences: their criteria, presets, and the ranking that follows."""
