"""Levels, minima and scans, reduced as if the line were perfect."""
