"""The systems of classes and of standard bases, and their check against Singular."""
