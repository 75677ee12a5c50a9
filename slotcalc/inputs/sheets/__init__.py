"""Spec sheets: where they are kept, and their TOML form."""
