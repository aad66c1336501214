"""The pictures, tables and widgets that belong to one chapter each."""
