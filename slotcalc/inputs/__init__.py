"""What people type and save, turned into checked values."""
