"""A smooth motion from measured lifts."""
