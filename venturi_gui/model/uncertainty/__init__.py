"""Uncertainty by the GUM (JCGM 100) and by Monte Carlo (JCGM 101), for calculators and typed formulas."""
