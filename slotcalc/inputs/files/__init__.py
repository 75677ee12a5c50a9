"""From bytes to cells: encodings, delimited text, JSON Lines, workbooks and Touchstone."""
