"""Networks that match a load. Distances count from the load's plane, in guide wavelengths."""
