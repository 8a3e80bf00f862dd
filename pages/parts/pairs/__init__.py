"""Parts of the Possibilities screen."""
