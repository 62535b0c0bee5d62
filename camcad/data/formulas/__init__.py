"""Formulas in a mechanism file: parsed and walked, never run."""
