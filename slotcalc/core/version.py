"""The release, which results record."""

__version__ = "0.3.6"
