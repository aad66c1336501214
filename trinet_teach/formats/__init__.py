"""Readers for field books and GNU Gama's XML."""
