"""Reading a cam's outline from a drawing or a list of points."""
