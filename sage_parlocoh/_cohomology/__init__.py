"""The two routes to the classes, and the decision whether the point is isolated."""
