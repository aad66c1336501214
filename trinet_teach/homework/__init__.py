"""Exercises, their variants, marking and exports."""
