"""From cells to meaning: headings, loads and scans."""
