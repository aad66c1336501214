"""Derivations that sympy computes, as steps that can be shown one at a time."""
