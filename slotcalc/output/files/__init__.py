"""JSON documents, and rows as text."""
