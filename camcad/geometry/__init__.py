"""Plane geometry on whole arrays. Points are complex numbers; nothing here does I/O."""
