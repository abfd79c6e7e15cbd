"""Sets of parameter values, the walk over them, and the base of all systems."""
