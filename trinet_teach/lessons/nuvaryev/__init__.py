"""What the four chapters on Nuvaryev's methods share: his tables, pictures, widgets and exercises."""
