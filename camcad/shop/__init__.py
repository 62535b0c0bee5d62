"""The geometry of what is cut: tangent arcs, blanks and tool paths."""
