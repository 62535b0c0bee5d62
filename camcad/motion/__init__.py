"""The prescribed motion of the output: laws, segments, formulas and fitted tables."""
