"""Nuvaryev's formulas, computed afresh from the sine rule. None is taken from the printed page."""
