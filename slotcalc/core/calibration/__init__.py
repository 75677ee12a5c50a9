"""Fitting a line to scans of known loads, and taking its flaws out of a reading."""
