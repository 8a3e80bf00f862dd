"""A project, the form in which it is stored, and the samples."""
