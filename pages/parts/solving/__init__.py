"""Parts of the screens that choose a goal and a method."""
