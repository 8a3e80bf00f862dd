"""Parts of the screens for weekly courses."""
