"""Text, symbolic expressions and Sage polynomials, read as rational functions."""
