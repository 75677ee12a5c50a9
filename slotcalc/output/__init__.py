"""Results as tables, plots and files. Nothing here calculates."""
