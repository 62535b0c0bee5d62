"""What a mechanism file says, as frozen values with no trace of how it was typed."""
