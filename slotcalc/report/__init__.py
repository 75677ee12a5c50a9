"""Results as tables, JSON, rows and plots."""
