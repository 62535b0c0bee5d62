"""Running designs: one, or thousands on every core."""
