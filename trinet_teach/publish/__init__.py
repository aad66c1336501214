"""The chapters as notebooks, a static site, slides and a PDF."""
