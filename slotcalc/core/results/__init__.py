"""What the calculations return. None of it needs numpy."""
