"""Homework for other systems to hand out and mark."""
