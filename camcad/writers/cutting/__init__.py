"""The cutting files. They are written only for a sound design."""
