"""Coordinates_Ai: the contact between cam and follower, and the profile that it traces."""
