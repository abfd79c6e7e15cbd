"""Whatever the user typed, turned into one checked form."""
