"""Tables, reports, drawings and widgets."""
