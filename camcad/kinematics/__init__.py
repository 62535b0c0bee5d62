"""Calculations and Memoration: the pose of every link at every angle."""
