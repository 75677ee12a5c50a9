"""From a reading back to the true load: its size, phase, impedance and verdict."""
