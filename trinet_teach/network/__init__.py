"""Angles, observations and networks: the values that everything else reads."""
