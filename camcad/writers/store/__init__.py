"""Putting files on disk whole, and knowing which of them are out of date."""
