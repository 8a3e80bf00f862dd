"""The layouts in which enrolments come: how each is recognised, and how it is read."""
