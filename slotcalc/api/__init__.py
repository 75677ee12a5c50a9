"""One module a question. Only here are inputs joined to the physics, and the notes decided."""
