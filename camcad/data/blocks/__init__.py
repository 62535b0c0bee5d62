"""One module for each block of a mechanism file: its keys, and the model that they build."""
