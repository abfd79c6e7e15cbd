"""Ideals of parameters: Gröbner bases, prime components and residue fields."""
