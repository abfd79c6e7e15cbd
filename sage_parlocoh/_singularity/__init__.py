"""Milnor and Tjurina numbers in families."""
