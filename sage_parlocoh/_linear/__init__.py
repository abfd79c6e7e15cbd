"""Elimination on a stratum, shared by the engine, echelon forms and solving."""
