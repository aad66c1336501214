"""Condition equations: their forms, their count, and how they are found."""
