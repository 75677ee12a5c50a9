"""From a load to the error of its reading: the worst case, Monte Carlo and planning."""
