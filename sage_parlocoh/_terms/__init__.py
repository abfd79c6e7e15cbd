"""Exponent tuples, term orders and staircases."""
