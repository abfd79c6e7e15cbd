"""Comprehensive Gröbner systems, and safe and danger strata."""
