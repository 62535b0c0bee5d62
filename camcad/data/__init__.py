"""Data: YAML, formulas, tables and outlines become one frozen Mechanism."""
