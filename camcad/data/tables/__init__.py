"""Tables in CSV, text and xlsx, and lift tables as the motion."""
