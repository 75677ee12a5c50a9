"""What the user meant: the arguments, the sheet and a row of a batch, resolved in one place."""
