"""Numbers, quantities and lengths as people type them."""
