"""Loads the package first, as it loads Sage in the one order that works."""

import sage_parlocoh  # noqa: F401
