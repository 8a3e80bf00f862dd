"""What any screen may use. The folders hold the parts of one group of screens."""
