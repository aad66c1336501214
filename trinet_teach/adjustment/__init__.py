"""Least squares by correlates and by observation equations, and the quality of the result."""
