"""The physics. Nothing here reads a file or prints."""
