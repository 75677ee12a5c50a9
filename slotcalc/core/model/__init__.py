"""The line itself: the paper's equations, the flow graph, the standing wave and the guide."""
